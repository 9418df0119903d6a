import { describe, expect, test, vi } from "vitest";
import { call, tool, viewer } from "../../test/turns.ts";
import {
  Assistant,
  CompositeGuardrail,
  CustomFunctionGuardrail,
  KeywordGuardrail,
  LLMGuardrail,
  RegexGuardrail,
  ScriptedProvider,
} from "../index.ts";

const keyword = (options) => new KeywordGuardrail({ blockedKeywords: ["secret"], ...options });
const custom = (checkFunction) => new CustomFunctionGuardrail({ checkFunction });

/** What the model hears after these guardrails, or the code of the error. */
function heard(inputGuardrails, input, options) {
  const provider = new ScriptedProvider(({ messages }) => messages.at(-1).content);
  return new Assistant({ provider, inputGuardrails, ...options }).chat(input).then(
    ({ text }) => text,
    ({ code }) => code,
  );
}

describe("on input", () => {
  test("keywords are literal text, found in any case, spacing or Unicode form, and all are replaced", async () => {
    const guardrail = keyword({
      blockedKeywords: ["c++", "top", "top secret", "café"],
      action: "modify",
      replacement: "$&",
    });
    expect(await heard([guardrail], "C++, TOP\nsecret, cafe\u0301, c++ and cc")).toBe("$&, $&, $&, $& and cc");
    expect(await heard([keyword({ caseSensitive: true })], "SECRET")).toBe("SECRET");
    expect(await heard([keyword({ enabled: false }), keyword({ blockedKeywords: [] })], "secret")).toBe("secret");
  });

  test("patterns replace every match or block, the same on each use", async () => {
    const guardrail = new RegexGuardrail({
      patterns: [{ pattern: "\\d{4}(\\d\\d)", replacement: "****$1" }, { pattern: /drop table/gi }],
    });
    expect(await heard([guardrail], "123456 and 654321")).toBe("****56 and ****21");
    for (const _ of [1, 2]) expect(await heard([guardrail], "DROP TABLE 123456")).toBe("blocked");
  });

  test("a block calls no model and leaves no history; the callback hears of every verdict but a pass", async () => {
    const [provider, history, onGuardrailTrigger] = [new ScriptedProvider([]), { messages: [] }, vi.fn()];
    const inputGuardrails = [
      custom(() => ({ action: "pass" })),
      keyword({ action: "warn" }),
      keyword({ name: "last", blockedMessage: "Not here." }),
    ];
    const turn = new Assistant({ provider, inputGuardrails, onGuardrailTrigger }).chat("A secret", {
      history,
      user: "u",
    });
    await expect(turn).rejects.toMatchObject({ code: "blocked", message: "Not here." });
    expect([provider.requests, history.messages]).toEqual([[], []]);
    expect(onGuardrailTrigger.mock.calls.flat()).toMatchObject([
      { guardrail: "keyword", action: "warn", stage: "input", user: "u" },
      { guardrail: "last", action: "block", reason: expect.stringContaining("secret") },
    ]);
  });

  test("each field of an object is checked, and the template is not", async () => {
    const options = { promptTemplate: "Keep the secret. {a} {b}" };
    expect(await heard([keyword({ action: "modify" })], { a: "secret", b: ["secret"] }, options)).toBe(
      'Keep the secret. [REDACTED] ["[REDACTED]"]',
    );
  });

  test.for([[() => Promise.reject(new Error("x"))], [() => undefined], [() => true], [() => ({ action: "modify" })]])(
    "a check that fails or gives no verdict blocks (%#)",
    async ([check]) => expect(await heard([custom(check)], "Hi")).toBe("blocked"),
  );

  test.for([
    ['```json\n{"reason": "Kind", "safe": true}\n```', "Hi"],
    ['{"safe": false}', "blocked"],
    ['{"safe": "false"}', "blocked"],
    ['The text says {"safe": true}, but: {"safe": false}', "blocked"],
    ["Looks fine to me", "blocked"],
    [new Error("Down"), "blocked"],
  ])("a judge that answers %j gives %s", async ([verdict, expected]) => {
    expect(await heard([new LLMGuardrail({ provider: new ScriptedProvider([verdict]) })], "Hi")).toBe(expected);
  });

  test("a composite passes changes along, and blocks whether or not it stops there", async () => {
    expect(
      await heard([new CompositeGuardrail({ guardrails: [keyword({ action: "modify" }), keyword()] })], "secret"),
    ).toBe("[REDACTED]");
    const later = vi.fn(() => ({ action: "pass" }));
    for (const stopOnBlock of [true, false]) {
      expect(
        await heard([new CompositeGuardrail({ guardrails: [keyword(), custom(later)], stopOnBlock })], "secret"),
      ).toBe("blocked");
    }
    expect(later).toHaveBeenCalledOnce();
  });
});

describe("on output", () => {
  const leaky = (guardrail) =>
    new Assistant({
      provider: new ScriptedProvider([
        { text: "secret", ...call("f", { q: "secret" }) },
        { reasoning: "secret", text: "The secret is out" },
      ]),
      tools: [tool("f", () => "ok")],
      outputGuardrails: [guardrail],
    });

  test("nothing that is blocked is streamed", async () => {
    const view = viewer();
    await expect(leaky(keyword()).chat("Tell", view)).rejects.toMatchObject({ code: "blocked" });
    expect(view.events.map((event) => event.type)).toEqual(["tool_call", "tool_result"]);
    expect(JSON.stringify(view.events)).not.toContain("secret");
  });

  test("only the changed reply is streamed and stored", async () => {
    const [view, history] = [viewer(), { messages: [] }];
    await leaky(keyword({ action: "modify" })).chat("Tell", { ...view, history });
    expect([view.text, history.messages.at(-1)]).toEqual([
      "The [REDACTED] is out",
      { role: "assistant", content: "The [REDACTED] is out" },
    ]);
    expect(JSON.stringify(view.events)).not.toContain("secret");
  });

  test("a structured reply is checked as it will be read, whatever escapes it was written with", async () => {
    const chat = (reply, guardrail) =>
      new Assistant({
        provider: new ScriptedProvider([reply]),
        outputSchema: { type: "object" },
        outputGuardrails: [guardrail],
      }).chat("Go");
    expect((await chat('{"a": "\\u0073ecret"}', keyword({ action: "modify" }))).output).toEqual({ a: "[REDACTED]" });
    await expect(chat('{"a": "\\u0073ecret"}', keyword())).rejects.toMatchObject({ code: "blocked" });
    await expect(
      chat(
        "{}",
        custom(() => ({ action: "modify", content: "Sorry" })),
      ),
    ).rejects.toMatchObject({ code: "invalid_output" });
  });
});

describe("what a guardrail would stop", () => {
  const outputSchema = { type: "object" };
  const answering = (reply, guardrail, options) =>
    new Assistant({ provider: new ScriptedProvider([reply, "Done"]), outputGuardrails: [guardrail], ...options });

  test.for([
    ["master key", "The master\nkey"],
    ["C:\\keys", "See C:\\keys"],
  ])("is found behind JSON's escapes (%j)", async ([keyword, note]) => {
    const assistant = answering(JSON.stringify({ note }), new KeywordGuardrail({ blockedKeywords: [keyword] }));
    await expect(assistant.chat("Go", { outputSchema })).rejects.toMatchObject({ code: "blocked" });
  });

  test("is replaced behind JSON's escapes, and the rest stays as it was", async () => {
    const cards = new RegexGuardrail({ patterns: [{ pattern: /\b\d{16}\b/, replacement: "[card]" }] });
    const assistant = answering(JSON.stringify({ note: 'Card:\n4111111111111111\t"C:\\new"' }), cards);
    expect((await assistant.chat("Go", { outputSchema })).output).toEqual({ note: 'Card:\n[card]\t"C:\\new"' });
  });

  test.for([
    { name: "swordfish", arguments: {} },
    { name: "f", arguments: "{swordfish" },
    { name: "f", arguments: { swordfish: 1 } },
  ])("is not quoted from the faulty call %j", async (faulty) => {
    const tools = [{ name: "f", parameters: { type: "object", additionalProperties: false }, func: () => 1 }];
    const guardrail = new KeywordGuardrail({ blockedKeywords: ["swordfish"] });
    const view = viewer();
    const assistant = answering({ toolCalls: [faulty] }, guardrail, { tools, toolErrors: "throw" });
    const error = await assistant.chat("Go", view).catch((thrown) => thrown);
    expect(error.code).toBe("tool_failed");
    expect(JSON.stringify([error.message, view.events])).not.toContain("swordfish");
  });
});

test("a keyword guardrail with an unknown action is refused", () => {
  expect(() => new KeywordGuardrail({ blockedKeywords: ["x"], action: "warning" })).toThrow('"warn"');
});

test.for([
  ["blockedKeywords", () => new KeywordGuardrail({ blockedKeywords: [7] })],
  ["patterns", () => new RegexGuardrail({ patterns: [/secret/] })],
  ["checkFunction", () => new CustomFunctionGuardrail({ check: () => ({ action: "pass" }) })],
  ["provider", () => new LLMGuardrail({ provider: "ollama/qwen3" })],
  ["guardrails", () => new CompositeGuardrail({})],
  ["`check` method", () => new Assistant({ provider: new ScriptedProvider([]), inputGuardrails: [() => true] })],
])("a guardrail without its %s is refused when it is made", ([option, make]) => {
  expect(make).toThrow(expect.objectContaining({ code: "invalid_input", message: expect.stringContaining(option) }));
});
