// What sets one vendor or server apart from the others.
import { afterEach, describe, expect, test, vi } from "vitest";
import { anthropic, google, ollama, openai, Refusal, SIGNATURE } from "../../test/dialects.ts";
import { KEY, modelServer } from "../../test/model-server.ts";
import { lives, recorder, tool } from "../../test/turns.ts";
import { Assistant, complete, LLMProvider } from "../index.ts";

const messages = [{ role: "user", content: "Hi" }];
const deltas = (list, reason = "stop") => ({
  chunks: [...list.map((delta) => openai.chunk(delta)), openai.chunk({}, reason)],
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});

describe("OpenAI-compatible servers", () => {
  const piece = (index, id, name, args) => ({ tool_calls: [{ index, id, function: { name, arguments: args } }] });
  const [A, B, _] = ['{"n":1}', '{"n":2}', undefined];

  test.for([
    [
      "interleave calls",
      [piece(0, "a", "f", '{"n"'), piece(1, "b", "f", '{"n"'), piece(0, _, _, ":1}"), piece(1, _, _, ":2}")],
    ],
    ["give every call the index 0", [piece(0, "a", "f", A), piece(0, "b", "f", '{"n"'), piece(0, _, _, ":2}")]],
    ["give no index", [piece(_, "a", "f", ""), piece(_, _, _, A), piece(_, "b", "f", ""), piece(_, _, _, B)]],
    ["give no id", [piece(0, _, "f", A), piece(1, "", "f", B)]],
    ["give neither", [piece(_, _, "f", A), piece(null, null, "f", B)]],
    ["give one id to all calls", [piece(0, "a", "f", A), piece(1, "a", "f", B)]],
    ["give one id and one index", [piece(0, "a", "f", A), piece(0, "a", "f", B)]],
    [
      "repeat the id and name",
      [piece(0, "a", "f", '{"n"'), piece(0, "a", "f", ":1}"), piece(0, "a", "f", ""), piece(1, "b", "f", B)],
    ],
    ["give each piece a new id", [piece(0, "a", "f", '{"n"'), piece(0, "b", "f", ":1}"), piece(1, "c", "f", B)]],
    ["give each piece a new index", [piece(0, "a", "f", '{"n"'), piece(1, _, _, ":1}"), piece(2, "b", "f", B)]],
    [
      "open a call with {}",
      [piece(0, "a", "f", "{}"), piece(0, _, _, A), piece(1, "b", "f", "{}"), piece(1, _, "", B)],
    ],
    ["send arguments as an object", [piece(0, "a", "f", { n: 1 }), piece(1, "b", "f", { n: 2 })]],
    ["encode arguments twice", [piece(0, "a", "f", JSON.stringify(A)), piece(1, "b", "f", JSON.stringify(B))]],
  ])("that %s yield the calls that the model meant", async ([, pieces], t) => {
    const server = await modelServer(openai, [deltas(pieces)], t);
    const { toolCalls } = (await complete(server.provider(), { messages })).message;
    expect(toolCalls.map((call) => [call.name, call.arguments])).toEqual([
      ["f", { n: 1 }],
      ["f", { n: 2 }],
    ]);
    expect(new Set(toolCalls.map((call) => call.id).filter(Boolean)).size).toBe(2);
  });

  test("absent arguments are an empty object", async (t) => {
    const server = await modelServer(
      openai,
      [deltas([piece(0, "a", "f", _), piece(0, "b", "f", null), piece(1, "c", "g", "null")])],
      t,
    );
    const { toolCalls } = (await complete(server.provider(), { messages })).message;
    expect(toolCalls.map((call) => call.arguments)).toEqual([{}, {}, {}]);
  });

  test("reasoning fields and signatures go back to the model that made them", async (t) => {
    const extra_content = { google: { thought_signature: SIGNATURE } };
    const detail = (fields) => ({ reasoning_details: [{ type: "reasoning.text", index: 0, ...fields }] });
    const call = { tool_calls: [{ index: 0, id: "a", function: { name: "f" }, extra_content }] };
    const first = deltas([
      { reasoning_content: "Hm" },
      detail({ text: "H" }),
      detail({ text: "m", signature: "s" }),
      call,
    ]);
    const server = await modelServer(openai, [first, "Done"], t);
    await new Assistant({ provider: server.provider(), tools: [tool("f", () => "ok")] }).chat("Go");
    expect(server.seen[1].body.messages[1]).toMatchObject({
      reasoning_content: "Hm",
      reasoning_details: [{ text: "Hm", signature: "s" }],
      tool_calls: [{ extra_content }],
    });
  });

  test("content that comes as a list of parts, as Mistral's does, is read", async (t) => {
    const thought = { type: "thinking", thinking: [{ type: "text", text: "Hm" }] };
    const pieces = [{ content: [thought] }, { content: [{ type: "text", text: "Ye" }] }, { content: "s" }];
    const server = await modelServer(openai, [deltas(pieces, "model_length")], t);
    expect(await complete(server.provider(), { messages })).toMatchObject({
      message: { content: "Yes", reasoning: "Hm" },
      truncated: true,
    });
  });

  test("the token limit moves to the field that the server takes, and stays there", async (t) => {
    const server = await modelServer(openai, ["a", "b"], t);
    const provider = server.provider({ model: "my-alias", maxTokens: 5, maxRetries: 0 });
    await complete(provider, { messages });
    await complete(provider, { messages });
    expect(server.seen.map(({ body }) => [body.max_tokens, body.max_completion_tokens])).toEqual([
      [5, _],
      [_, 5],
      [_, 5],
    ]);
  });

  test("a server that knows no stream_options or response_format is asked without them", async (t) => {
    const read = (body) => {
      const unknown = ["stream_options", "response_format"].find((field) => field in body);
      if (unknown) throw new Refusal(`Extra inputs are not permitted: ${unknown}`);
    };
    const server = await modelServer({ ...openai, read }, ["{}"], t);
    const assistant = new Assistant({ provider: server.provider(), outputSchema: { type: "object" } });
    expect((await assistant.chat("Go")).output).toEqual({});
  });

  test("a server that knows only json_object is given the schema in that form", async (t) => {
    const refusal = {
      status: 500,
      message: "1 validation error: response_format.type should be 'text' or 'json_object'",
    };
    const server = await modelServer(openai, [refusal, "{}"], t);
    await complete(server.provider({ maxRetries: 0 }), { messages, outputSchema: { type: "object" } });
    expect(server.seen[1].body.response_format).toEqual({ type: "json_object", schema: { type: "object" } });
  });

  test("a server that does not stream, or mislabels its stream, is understood", async (t) => {
    const message = { content: "Whole", tool_calls: [{ id: "a", function: { name: "f", arguments: A } }] };
    const whole = { chunks: [JSON.stringify({ choices: [{ message, finish_reason: "tool_calls" }] })] };
    const server = await modelServer({ ...openai, contentType: "application/json" }, [whole, "Streamed"], t);
    const reply = async () => (await complete(server.provider(), { messages })).message;
    expect(await reply()).toMatchObject({ content: "Whole", toolCalls: [{ name: "f", arguments: { n: 1 } }] });
    expect(await reply()).toMatchObject({ content: "Streamed" });
  });

  test("an error that merely mentions a field does not turn it off", async (t) => {
    const echo = { status: 400, message: "Bad role in {stream_options: …}" };
    const server = await modelServer(openai, [echo, echo, "ok"], t);
    const provider = server.provider();
    await expect(complete(provider, { messages })).rejects.toThrow("Bad role");
    await complete(provider, { messages });
    expect(server.seen[2].body.stream_options).toEqual({ include_usage: true });
  });

  test("an exhausted quota is not tried again", async (t) => {
    const server = await modelServer(openai, [{ status: 429, message: "insufficient_quota" }, "never"], t);
    await expect(complete(server.provider(), { messages })).rejects.toThrow("billing");
  });

  test("OpenAI's key is not sent to another kind of server, which gets the model's whole name", async (t) => {
    vi.stubEnv("OPENAI_API_KEY", KEY);
    vi.stubEnv("OPENAI_ORG_ID", "org-1");
    vi.stubEnv("OPENAI_CUSTOM_HEADERS", "X-Gateway-Key: org-1\nX-Team : org-1\n");
    const server = await modelServer(openai, [], t);
    const provider = server.provider({ model: "meta-llama/Llama-3", apiKey: undefined });
    await expect(complete(provider, { messages })).rejects.toThrow("needs an API key");
    expect(server.seen[0].body.model).toBe("meta-llama/Llama-3");
    expect(JSON.stringify(server.seen[0].headers)).not.toMatch(/authorization|org-1/);
  });

  test("Azure takes its address and key from the environment", async (t) => {
    const server = await modelServer({ ...openai, root: "/", chatPath: "/openai/v1/chat/completions" }, ["ok"], t);
    vi.stubEnv("AZURE_OPENAI_ENDPOINT", server.baseUrl);
    vi.stubEnv("AZURE_OPENAI_API_KEY", `${KEY}\n`);
    await complete(new LLMProvider({ model: "Azure/my-deployment", extraBody: { seed: 3 } }), { messages });
    expect(server.seen[0].body).toMatchObject({ model: "my-deployment", seed: 3 });
  });
});

describe("Ollama", () => {
  test("is given an explicit window, and a cut prompt is warned of", async (t) => {
    const server = await modelServer(ollama, ["a", "b", { text: "c", inputTokens: 100 }], t);
    const provider = server.provider({ contextWindow: 100, baseUrl: `${server.baseUrl.slice(7)}/v1/` });
    const logger = recorder();
    const counts = [];
    for (const content of ["Hi", "word ".repeat(200), "Hi"]) {
      await complete(provider, { messages: [{ role: "user", content }], logger });
      counts.push(logger.lines.filter((line) => line.message.includes("cut the prompt")).length);
    }
    expect(counts).toEqual([0, 1, 2]);
    expect(server.seen[0].body.options).toEqual({ num_ctx: 100 });
  });

  test("says how to fetch a missing model", async (t) => {
    const server = await modelServer(ollama, [{ status: 404, message: "model not found" }], t);
    await expect(complete(server.provider(), { messages })).rejects.toThrow("`ollama pull qwen-test`");
  });
});

test.for([
  [
    anthropic,
    (body) => body.messages[1].content,
    [
      { type: "thinking", thinking: " A plan\n", signature: SIGNATURE },
      { type: "redacted_thinking", data: "b3BhcXVl" },
      { type: "text", text: "One moment" },
      { type: "tool_use", id: "toolu_0", name: "f", input: { n: 1 } },
    ],
  ],
  [
    google,
    (body) => body.contents[1].parts,
    [
      { text: " A plan\n", thought: true },
      { text: "One moment" },
      { functionCall: { name: "f", args: { n: 1 } }, thoughtSignature: SIGNATURE },
    ],
  ],
])("signed thoughts go back unchanged after a restart (%#)", async ([dialect, partsOf, expected], t) => {
  const server = await modelServer(
    dialect,
    [{ reasoning: " A plan\n", text: "One moment", calls: [["f", { n: 1 }]] }, "Done"],
    t,
  );
  const life = await lives();
  const run = (options, func) =>
    new Assistant({ provider: server.provider(), tools: [tool("f", func, { idempotent: true })] }).chat("Go", options);
  const first = life();
  await expect(run(first, first.crash)).rejects.toMatchObject({ code: "cancelled" });
  await run(life(), () => "ok");
  expect(partsOf(server.seen[1].body)).toEqual(expected);
});

test.for([
  [openai, deltas([{ content: "Well" }], "content_filter")],
  [anthropic, { text: "Well", reason: "refusal" }],
  [google, { text: "Well", reason: "SAFETY" }],
])("a reply that the vendor's filter stopped is no answer (%#)", async ([dialect, reply], t) => {
  const server = await modelServer(dialect, [reply], t);
  await expect(complete(server.provider(), { messages })).rejects.toMatchObject({ code: "blocked" });
});

test("a reply that Gemini offers to continue counts as cut short", async (t) => {
  const server = await modelServer(google, [{ text: "Once upon", reason: "CONTINUATION" }], t);
  expect((await complete(server.provider(), { messages })).truncated).toBe(true);
});

test("a missing key is named before anything is sent", async () => {
  const fetch = vi.fn(() => Promise.reject(new Error("No request may leave this test")));
  vi.stubGlobal("fetch", fetch);
  for (const name of ["OPENAI_API_KEY", "OPENAI_BASE_URL"]) vi.stubEnv(name, "");
  await expect(complete(new LLMProvider({ model: "gpt-test" }), { messages })).rejects.toMatchObject({
    code: "auth_failed",
    message: expect.stringContaining("OPENAI_API_KEY"),
  });
  expect(fetch).not.toHaveBeenCalled();
});

test.for([
  [{ model: "" }, "has no name"],
  [{ model: "ollama/" }, "has no name"],
  [{ model: "olama/qwen" }, "Use one of openai"],
  [{ model: "compatible/m" }, "has no address"],
  [{ model: "m", baseUrl: "localhost:8000" }, "http(s) URL"],
  [{ model: "m", baseUrl: "http://me:hunter2@127.0.0.1" }, "no password"],
  [{ model: "m", maxRetries: -1 }, "maxRetries"],
])("the options %j are refused", ([options, message]) => {
  expect(() => new LLMProvider(options)).toThrow(message);
});
