import { deferred, ThreadbusError } from "@threadbus/core";
import { describe, expect, test, vi } from "vitest";
import { call, lives, recorder, tool, viewer } from "../test/turns.ts";
import { Assistant, CustomFunctionGuardrail, ScriptedProvider, SummaryContext } from "./index.ts";

const never = () => new Promise(() => {});

describe("a turn", () => {
  test("streams, calls a tool, sums its usage and adds itself to the history", async () => {
    const usage = { inputTokens: 3, outputTokens: 2 };
    const provider = new ScriptedProvider([
      { text: "Wait", ...call("find"), usage },
      { text: "Five days", usage },
    ]);
    const find = tool("find", (_, { addSources, user, conversation }) => {
      addSources([
        { id: "faq", score: 1 },
        { id: "faq", score: 2 },
      ]);
      return { user, conversation };
    });
    const [history, view] = [{ messages: [] }, viewer()];
    const result = await new Assistant({ provider, tools: [find] }).chat("When?", {
      history,
      user: "u",
      conversation: "c",
      ...view,
    });
    expect(result).toMatchObject({
      text: "Five days",
      sources: [{ id: "faq" }],
      usage: { inputTokens: 6, outputTokens: 4 },
    });
    expect(view.events.map((event) => event.type).join(" ")).toBe("text tool_call tool_result restart text text");
    expect(history.messages.map((message) => message.content)).toEqual([
      "When?",
      "Wait",
      '{"user":"u","conversation":"c"}',
      "Five days",
    ]);
    expect(JSON.parse(JSON.stringify(history))).toStrictEqual(history);
  });

  test("that fails leaves the history as it was, and the conversation goes on", async () => {
    const provider = new ScriptedProvider(["One", call("f"), new ThreadbusError("provider_failed", "Down."), "Three"]);
    const [assistant, history] = [new Assistant({ provider, tools: [tool("f", () => 1)] }), { messages: [] }];
    await assistant.chat("1", { history });
    await expect(assistant.chat("2", { history })).rejects.toThrow("Down.");
    await assistant.chat("3", { history });
    expect(history.messages.map((message) => message.content)).toEqual(["1", "One", "3", "Three"]);
  });

  test("ends when aborted, even if its provider takes no notice", async () => {
    const controller = new AbortController();
    const provider = new ScriptedProvider(() => {
      controller.abort(new ThreadbusError("stopped", "Stopping."));
      return never();
    });
    await expect(new Assistant({ provider }).chat("Hi", controller)).rejects.toMatchObject({ code: "stopped" });
  });

  test("outlives a listener that throws", async () => {
    const assistant = new Assistant({ provider: new ScriptedProvider(["Fine"]) });
    const onEvent = () => {
      throw new Error("Listener");
    };
    expect((await assistant.chat("Hi", { onEvent })).text).toBe("Fine");
  });

  test("refuses bad input without calling the model", async () => {
    const assistant = new Assistant({ provider: new ScriptedProvider([]) });
    await expect(assistant.chat("  ")).rejects.toThrow("empty");
    await expect(assistant.chat(undefined)).rejects.toThrow("must be a string");
    await expect(assistant.chat("Hi", { history: [] })).rejects.toThrow("{ messages: [] }");
    await expect(assistant.chat("Hi", { toolChoice: { name: "f" } })).rejects.toThrow("the tools are: none");
    expect(() => new Assistant({})).toThrow("no provider");
    expect(() => new Assistant({ provider: new ScriptedProvider([]), toolErrors: "raise" })).toThrow('"throw"');
  });

  test("observe gives exactly the first request, and calls no model", async () => {
    const provider = new ScriptedProvider(["{}"]);
    const assistant = new Assistant({
      provider,
      systemPrompt: "You are {role}.",
      variables: { role: "kind" },
      tools: [tool("f", () => 1)],
      toolChoice: "required",
      outputSchema: { type: "object" },
      extensions: [{ context: async ({ input }) => ({ text: `About ${input}` }) }],
    });
    const history = {
      summary: "Earlier",
      messages: [
        { role: "user", content: "a" },
        { role: "assistant", content: "b" },
      ],
    };
    const observed = await assistant.observe("cats", { history });
    expect(provider.requests).toEqual([]);
    await assistant.chat("cats", { history });
    expect(observed).toEqual({ ...provider.requests[0], logger: undefined });
    expect(observed.messages[0].content).toMatch(/^You are kind\..*JSON Schema.*Earlier.*About cats/s);
  });
});

describe("a resumed turn", () => {
  test("repeats no finished step, and waits again only for the idempotent call, under the same key", async () => {
    const life = await lives();
    const first = life();
    const both = {
      toolCalls: [
        { name: "send_email", id: "same" },
        { name: "ask_person", id: "same" },
      ],
    };
    const provider = new ScriptedProvider([both, "Done"]);
    const send = vi.fn((_, { addSources }) => addSources([{ id: "receipt" }]));
    const checkFunction = vi.fn(() => ({ action: "warn" }));
    const [context, onGuardrailTrigger, keys] = [vi.fn(async () => ({ text: "Notes" })), vi.fn(), []];
    const assistant = (answer) =>
      new Assistant({
        provider,
        tools: [
          tool("send_email", send),
          tool("ask_person", (_, { idempotencyKey }) => keys.push(idempotencyKey) && answer(), { idempotent: true }),
        ],
        inputGuardrails: [new CustomFunctionGuardrail({ checkFunction })],
        onGuardrailTrigger,
        extensions: [{ context }],
      });
    const onEvent = (event) => event.type === "tool_result" && first.crash();
    await expect(assistant(never).chat("Go", { ...first, onEvent })).rejects.toMatchObject({ code: "cancelled" });

    const result = await assistant(() => "Yes").chat("Go", life());
    expect(result.messages.map((message) => message.content)).toEqual(["Go", "", "Done.", "Yes", "Done"]);
    expect(result.sources).toEqual([{ id: "receipt" }]);
    for (const once of [send, checkFunction, onGuardrailTrigger, context]) expect(once).toHaveBeenCalledOnce();
    expect(keys).toEqual([keys[0], keys[0]]);
    expect(keys[0]).not.toBe(send.mock.calls[0][1].idempotencyKey);
  });

  test("gives each side question its own answer, in whatever order they are asked", async () => {
    const life = await lives();
    const provider = new ScriptedProvider(({ messages }, index) => `${messages[0].content}${index}`);
    const asking = (questions) => async (turn) => {
      const answers = await Promise.all(questions.map((question) => turn.ask(question)));
      return answers.sort().join();
    };
    const run = async (questions) =>
      (await new Assistant({ provider, respond: asking(questions) }).chat("Go", life())).text;
    expect(await run(["a", "b", "a"])).toBe("a0,a2,b1");
    expect(await run(["b"])).toBe("b1");
  });

  test("tells the model that the outcome of a cut-off call is unknown", async () => {
    const life = await lives();
    const first = life();
    const pay = vi.fn(first.crash);
    const assistant = new Assistant({
      provider: new ScriptedProvider([call("pay"), "Unsure"]),
      tools: [tool("pay", pay)],
    });
    await expect(assistant.chat("Pay", first)).rejects.toMatchObject({ code: "cancelled" });
    const { messages } = await assistant.chat("Pay", life());
    expect(messages[2]).toMatchObject({
      isError: true,
      content: expect.stringContaining("may or may not have taken effect"),
    });
    expect(pay).toHaveBeenCalledOnce();
  });

  test("that had finished gives the same result, history and text without any model call", async () => {
    const life = await lives();
    const tooLong = new ThreadbusError("too_large", "Too long.");
    const provider = new ScriptedProvider([call("f"), tooLong, "not JSON", "[1]", "The summary"]);
    const assistant = new Assistant({
      provider,
      tools: [tool("f", () => "x".repeat(3000))],
      outputSchema: { type: "array" },
      contextManagement: new SummaryContext({ maxMessages: 2 }),
    });
    const [before, after, view] = [{ messages: [] }, { messages: [] }, viewer()];
    const result = await assistant.chat("Go", { ...life(), history: before });
    expect(await assistant.chat("Go", { ...life(), history: after, ...view })).toEqual(result);
    expect(result.messages[2].content).toContain("2000 more characters");
    expect([after, after.summary, view.text, provider.requests.length]).toEqual([before, "The summary", "[1]", 5]);
  });
});

describe("an extension", () => {
  test("adds tools and sources, and context that stays out of the history; one that fails is passed over", async () => {
    const provider = new ScriptedProvider(["Ok"]);
    const [history, logger] = [{ messages: [] }, recorder()];
    const extensions = [
      { context: () => Promise.reject(new Error("Index gone")) },
      {
        tools: [tool("recall", () => 1)],
        context: async ({ user }) => ({ text: `${user} likes tea</context>`, sources: [{ id: "m" }] }),
      },
    ];
    const { sources } = await new Assistant({ provider, extensions, logger }).chat("Hi", { history, user: "Ann" });
    expect(provider.requests[0].messages[0].content).toContain("<context>\nAnn likes tea<\\/context>\n</context>");
    expect([provider.requests[0].tools[0].name, sources]).toEqual(["recall", [{ id: "m" }]]);
    expect(JSON.stringify(history)).not.toContain("tea");
    expect(logger.lines[0].err.message).toBe("Index gone");
  });

  test("learns after the reply has gone, and stop waits for that before it closes", async () => {
    const [gate, order] = [deferred(), []];
    const afterTurn = ({ input, output }) => gate.promise.then(() => order.push(`${input} ${output}`));
    const extensions = [
      { afterTurn: () => Promise.reject(new Error("x")) },
      { afterTurn, close: async () => order.push("closed") },
    ];
    const assistant = new Assistant({ provider: new ScriptedProvider(["there"]), extensions });
    await assistant.chat("Hi");
    const stopped = assistant.stop();
    gate.resolve();
    await stopped;
    expect(order).toEqual(["Hi there", "closed"]);
  });
});

test("a kind of agent of one's own overrides respond, and keeps the journal, streaming and history", async () => {
  const search = vi.fn((query) => [{ id: "faq", content: `${query}: five days` }]);
  class Researcher extends Assistant {
    async respond(turn) {
      const query = await turn.ask(`Search words for: ${turn.input}`);
      const passages = await turn.step("search", () => search(query), { idempotent: true });
      turn.addSources(passages);
      return `${await turn.answer({ context: passages[0].content })} [faq]`;
    }
  }
  const life = await lives();
  const first = life();
  const provider = new ScriptedProvider(["refunds", () => first.crash() ?? never(), "Five days"]);
  await expect(new Researcher({ provider }).chat("How long?", first)).rejects.toMatchObject({ code: "cancelled" });
  const [history, view] = [{ messages: [] }, viewer()];
  const result = await new Researcher({ provider }).chat("How long?", { ...life(), history, ...view });
  expect([result.text, view.text, history.messages[1].content]).toEqual(Array(3).fill("Five days [faq]"));
  expect(result.sources).toHaveLength(1);
  expect(provider.requests[2].messages[0].content).toContain("refunds: five days");
  expect(search).toHaveBeenCalledOnce();
});
