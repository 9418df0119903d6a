// What every provider must do, through its vendor's real SDK.
import { inspect } from "node:util";
import { describe, test } from "vitest";
import { anthropic, google, ollama, openai } from "../../test/dialects.ts";
import { modelServer } from "../../test/model-server.ts";
import { tool, viewer } from "../../test/turns.ts";
import { Assistant, complete } from "../index.ts";

const parameters = { type: "object", properties: { city: { type: "string" } }, required: ["city"] };
const weather = (asked = []) => tool("weather", ({ city }) => asked.push(city) && `sun in ${city}`, { parameters });
const messages = [{ role: "user", content: "Hi" }];
const now = { "retry-after": "0.001" };

describe.concurrent.each([openai, ollama, anthropic, google])("$model", (dialect) => {
  test("streams a reply in pieces, with its reasoning apart and its usage", async (t) => {
    const text = "Grüße, 世界 🌍🌍🌍 and more";
    const server = await modelServer(dialect, [{ text, reasoning: "Let me think" }], t);
    const view = viewer();
    const result = await new Assistant({ provider: server.provider(), systemPrompt: "Be brief" }).chat("Hi", view);
    t.expect(result).toMatchObject({ text, usage: { inputTokens: 11, outputTokens: 7 }, model: dialect.model });
    t.expect(result.messages[1].reasoning).toBe("Let me think");
    t.expect(view.events.filter((event) => event.type === "text").length).toBeGreaterThan(3);
    t.expect(view.text).toBe(text);
    t.expect(server.seen[0]).toMatchObject({ system: "Be brief", user: ["Hi"] });
  });

  test("sends no half of a surrogate pair, which is not Unicode", async (t) => {
    const server = await modelServer(dialect, ["Fine"], t);
    await complete(server.provider(), { messages: [{ role: "user", content: "🌍 \ud83c \\ud83c \\\udf0d" }] });
    t.expect(server.seen[0].user).toEqual(["🌍 \ufffd \\ud83c \\\ufffd"]);
  });

  test("sends only the settings that the user made", async (t) => {
    const server = await modelServer(dialect, ["a", "b", "c"], t);
    await complete(server.provider(), { messages });
    await complete(server.provider({ temperature: 0, maxTokens: 50 }), { messages });
    await complete(server.provider({ temperature: 0, maxTokens: 50 }), { messages, maxTokens: 9 });
    const settings = server.seen.map(({ temperature, maxTokens }) => [temperature, maxTokens]);
    t.expect(settings).toEqual([
      [undefined, undefined],
      [0, 50],
      [0, 9],
    ]);
  });

  test("runs parallel calls, and goes on from a history that was stored as JSON", async (t) => {
    const calls = [
      ["weather", { city: "Oslo" }],
      ["weather", { city: "Rome" }],
      ["time", {}],
    ];
    const server = await modelServer(dialect, [{ calls, reasoning: "Three" }, "Sunny", { calls }, "Still"], t);
    const assistant = () =>
      new Assistant({ provider: server.provider(), tools: [weather(), tool("time", () => "noon")] });
    const history = { messages: [] };
    await assistant().chat("Weather?", { history });
    const result = await assistant().chat("And now?", { history: JSON.parse(JSON.stringify(history)) });
    const results = ["sun in Oslo", "sun in Rome", "noon"];
    t.expect(result.text).toBe("Still");
    t.expect(server.seen[3]).toMatchObject({ user: ["Weather?", "And now?"], results: [...results, ...results] });
  });

  test("takes over a history that another model wrote", async (t) => {
    const id = `functions.weather:0/${"x".repeat(50)}`;
    const vendor = { model: "other/model", data: [{ type: "thinking", signature: "foreign" }] };
    const history = {
      messages: [
        { role: "user", content: "Weather?" },
        { role: "assistant", content: "", toolCalls: [{ id, name: "weather", arguments: '{"city' }], vendor },
        { role: "tool", toolCallId: id, name: "weather", content: "Error: broken", isError: true },
        { role: "assistant", content: "" },
      ],
    };
    const server = await modelServer(dialect, ["Fine"], t);
    t.expect((await new Assistant({ provider: server.provider() }).chat("Well?", { history })).text).toBe("Fine");
    t.expect(JSON.stringify(server.seen[0].body)).not.toContain("foreign");
  });

  test("forces a tool in the first round only, and offers none in the last", async (t) => {
    const round = { calls: [["weather", { city: "Oslo" }]] };
    const server = await modelServer(dialect, [round, round, "Done"], t);
    const options = { tools: [weather()], toolChoice: { name: "weather" }, parallelToolCalls: false, maxToolRounds: 2 };
    await new Assistant({ provider: server.provider(), ...options }).chat("Go");
    const offers = server.seen.map(({ tools, forced }) => [tools, forced]);
    t.expect(offers).toEqual([
      [["weather"], "weather"],
      [["weather"], undefined],
      [[], undefined],
    ]);
  });

  test("gives structured output after a tool call, with the schema enforced in the repair", async (t) => {
    const server = await modelServer(
      dialect,
      [{ calls: [["weather", { city: "Oslo" }]] }, "Oslo!", '{"city":"Oslo"}'],
      t,
    );
    const assistant = new Assistant({ provider: server.provider(), tools: [weather()], outputSchema: parameters });
    t.expect((await assistant.chat("Where?")).output).toEqual({ city: "Oslo" });
    t.expect(server.seen[2].schema).toMatchObject(parameters);
  });

  test.for(["end", "reset", "error"])(
    "a stream that stops short (%s) is tried again, and its call never runs",
    async (fault, t) => {
      const cut = { text: "Let me see", calls: [["weather", { city: "Oslo" }]], fault };
      const server = await modelServer(dialect, [cut, "Whole", cut], t);
      const [asked, view] = [[], viewer()];
      const assistant = new Assistant({ provider: server.provider(), tools: [weather(asked)] });
      t.expect((await assistant.chat("Hi", view)).text).toBe("Whole");
      t.expect(view.text).toBe("Whole");
      const once = assistant.chat("Hi", { provider: server.provider({ maxRetries: 0 }) });
      await t
        .expect(once)
        .rejects.toMatchObject({ code: "provider_failed", message: t.expect.stringContaining("broke off") });
      t.expect(asked).toEqual([]);
    },
  );

  test("marks a reply that the token limit cut, and runs no call from one", async (t) => {
    const replies = [
      { text: "Once upon", truncated: true },
      { calls: [["weather", { city: "Os" }]], truncated: true },
    ];
    const server = await modelServer(dialect, replies, t);
    const asked = [];
    const assistant = new Assistant({ provider: server.provider(), tools: [weather(asked)] });
    t.expect(await assistant.chat("Tell")).toMatchObject({ text: "Once upon", truncated: true });
    await t.expect(assistant.chat("Call")).rejects.toThrow("Raise maxTokens");
    t.expect(asked).toEqual([]);
  });

  test("waits as long as Retry-After says, and tries again after a server error", async (t) => {
    const replies = [{ status: 429, headers: { "retry-after": "1" } }, { status: 503, headers: now }, "Served"];
    const server = await modelServer(dialect, replies, t);
    t.expect((await complete(server.provider(), { messages })).message.content).toBe("Served");
    t.expect(server.seen[1].at - server.seen[0].at).toBeGreaterThan(950);
  });

  test("gives up after its retries, at once on a bad request, and rather than wait for an hour", async (t) => {
    const busy = { status: 500, message: "Out of\norder", headers: now };
    const hour = { status: 429, headers: { "retry-after": new Date(Date.now() + 3_600_000).toUTCString() } };
    const server = await modelServer(dialect, [busy, busy, busy, { status: 400, message: "No such thing" }, hour], t);
    for (const [message, count] of [
      ["HTTP 500: Out of order", 3],
      ["No such thing", 4],
      ["rate-limited", 5],
    ]) {
      await t.expect(complete(server.provider(), { messages })).rejects.toThrow(message);
      t.expect(server.seen).toHaveLength(count);
    }
  });

  test("trims the history and tries once more when the prompt is too long", async (t) => {
    const overflow = { status: 400, message: dialect.overflow };
    const server = await modelServer(dialect, [overflow, "Fits", overflow, overflow], t);
    const exchange = (n) => [
      { role: "user", content: `q${n}` },
      { role: "assistant", content: `a${n}` },
    ];
    const history = { messages: [1, 2, 3, 4, 5, 6].flatMap(exchange) };
    const assistant = new Assistant({ provider: server.provider() });
    await assistant.chat("q7", { history });
    t.expect(server.seen[1].user).toEqual(["q5", "q6", "q7"]);
    t.expect(history.messages).toHaveLength(6);
    await t.expect(assistant.chat("q8", { history })).rejects.toMatchObject({ code: "too_large" });
    t.expect(server.seen).toHaveLength(4);
  });

  test("names a bad key in one line, and never shows a key", async (t) => {
    const server = await modelServer(dialect, [{ status: 400, message: "Bad header sk-secret-0123456789" }], t);
    const failure = (options) => complete(server.provider(options), { messages }).catch((error) => error);
    const errors = [
      await failure({ apiKey: "sk-secret-wrong" }),
      await failure({ apiKey: "sk-secret\nline" }),
      await failure(),
    ];
    t.expect(errors.map((error) => error.code)).toEqual(["auth_failed", "auth_failed", "provider_failed"]);
    t.expect(errors[0].message).toMatch(
      /^The model \S+ refused the API key\. Set a valid one as \w+_API_KEY or apiKey\.$/,
    );
    t.expect(inspect([errors, server.provider()], { depth: 9, showHidden: true })).not.toContain("sk-secret");
  });

  test("says where it could not reach the server", async (t) => {
    const server = await modelServer(dialect, [], t);
    await server.close();
    await t.expect(complete(server.provider({ maxRetries: 0 }), { messages })).rejects.toMatchObject({
      code: "unreachable",
      message: t.expect.stringContaining(`${new URL(server.baseUrl).origin} (ECONNREFUSED)`),
    });
  });

  test("hangs up when aborted, and when the server falls silent", async (t) => {
    const hang = { text: "Thinking", fault: "hang" };
    const server = await modelServer(dialect, [hang, hang], t);
    const controller = new AbortController();
    const aborted = complete(server.provider(), { messages, signal: controller.signal }, () => controller.abort());
    await t.expect(aborted).rejects.toMatchObject({ code: "cancelled" });
    await server.seen[0].closed;
    const silent = complete(server.provider({ timeoutMs: 200, maxRetries: 0 }), { messages });
    await t.expect(silent).rejects.toThrow("silent for 200 ms");
  });

  test("embeds many texts in order, or says that it cannot", async (t) => {
    const server = await modelServer(dialect, [], t);
    const texts = ["", ...Array.from({ length: 250 }, (_, n) => `${n + 1} cats`)];
    const embedding = server.provider().embed(texts);
    if (dialect.embed) t.expect((await embedding).map((vector) => vector[1])).toEqual(texts.map((_, n) => n));
    else await t.expect(embedding).rejects.toThrow("makes no embeddings");
  });
});
