import { DynamicTool, tool as langChainTool } from "@langchain/core/tools";
import { deferred } from "@threadbus/core";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod/v3";
import { call, tool } from "../../test/turns.ts";
import { Assistant, LangChainToolAdapter, LLMTool, ScriptedProvider } from "../index.ts";

const parameters = {
  type: "object",
  properties: { city: { type: "string" }, unit: { enum: ["C", "F"], default: "C" } },
  required: ["city"],
};
const echo = (args) => args;

/** What the model is told after it calls the first tool with each of the arguments. */
async function results(tools, calls, options) {
  const toolCalls = calls.map((args) => ({ name: tools[0].name ?? tools[0].function.name, arguments: args }));
  const provider = new ScriptedProvider([{ toolCalls }, "Done"]);
  const { messages } = await new Assistant({ provider, tools, ...options }).chat("Go");
  return messages.filter((message) => message.role === "tool").map((message) => message.content);
}

describe("arguments", () => {
  const zod = z.object({ city: z.string(), unit: z.enum(["C", "F"]).default("C") });
  const small = mini.object({ city: mini.string(), unit: mini._default(mini.enum(["C", "F"]), "C") });

  test.for([
    ["JSON Schema", tool("w", echo, { parameters })],
    ["draft 7", tool("w", echo, { parameters: { ...parameters, $schema: "http://json-schema.org/draft-07/schema#" } })],
    ["zod", tool("w", echo, { parameters: zod })],
    ["a Standard Schema with no JSON form", tool("w", echo, { parameters: small, jsonSchema: parameters })],
    ["an OpenAI definition", { type: "function", function: { name: "w", parameters }, func: echo }],
  ])("are checked against %s, and faults go back to the model", async ([, weather]) => {
    const calls = [{ city: "Oslo" }, { city: "Oslo", unit: null }, { city: 1, unit: "K" }, '{"city": "Os', "[1]"];
    expect(await results([weather], calls)).toEqual([
      '{"city":"Oslo","unit":"C"}',
      '{"city":"Oslo","unit":"C"}',
      expect.stringMatching(/^Error: The arguments do not fit the schema: city: .*; unit: /),
      'Error: The arguments are not a valid JSON object: {"city": "Os',
      "Error: The arguments are not a valid JSON object: [1]",
    ]);
  });

  test("stay in the history as the model wrote them", async () => {
    const provider = new ScriptedProvider([call("w", { city: "Oslo" }), "Done"]);
    const tools = [tool("w", (args) => delete args.city, { parameters })];
    const { messages } = await new Assistant({ provider, tools }).chat("Go");
    expect(messages[1].toolCalls[0].arguments).toEqual({ city: "Oslo" });
  });
});

describe("a call", () => {
  test("of a misnamed tool is told the real names", async () => {
    const provider = new ScriptedProvider([call("wether"), "Done"]);
    const { messages } = await new Assistant({ provider, tools: [tool("weather", echo), tool("time", echo)] }).chat(
      "Go",
    );
    expect(messages[2].content).toBe('Error: There is no tool named "wether". The tools are: weather, time');
  });

  test("gives any value as text, cut to size between characters", async () => {
    const circle = {};
    circle.self = circle;
    const values = [undefined, null, { n: 1n, s: new Set([1]), m: new Map([["a", 1]]) }, `a${"🌍".repeat(50)}`, circle];
    expect(
      await results(
        [tool("f", ({ n }) => values[n], { maxResultChars: 40 })],
        values.map((_, n) => ({ n })),
      ),
    ).toEqual([
      "Done.",
      "null",
      '{"n":"1","s":[1],"m":{"a":1}}',
      `a${"🌍".repeat(19)}\n[62 more characters were cut off]`,
      expect.stringMatching(/^Error: /),
    ]);
  });

  test("that overruns its time is aborted, and the model hears that it may have taken effect", async () => {
    let signal: AbortSignal;
    const slow = tool("slow", (_, context) => new Promise(() => ({ signal } = context)), {
      timeoutMs: 300,
      parameters: z.object({}),
    });
    expect((await results([slow], [{}]))[0]).toMatch(/no result within 300 ms. It may or may not/);
    expect(signal.reason.code).toBe("timeout");
  });

  test("that throws is reported, or fails the turn and stops its siblings without telling the requester why", async () => {
    const cause = new Error("password=hunter2");
    const signals = [];
    const f = tool("f", ({ fail }, { signal }) =>
      fail ? Promise.reject(cause) : new Promise(() => signals.push(signal)),
    );
    expect(await results([f], [{ fail: true }])).toEqual(["Error: password=hunter2"]);
    await expect(results([f], [{}, { fail: true }], { toolErrors: "throw" })).rejects.toMatchObject({
      code: "tool_failed",
      message: 'The call of the tool "f" failed. See the log.',
      cause,
    });
    expect(signals[0].aborted).toBe(true);
  });
});

describe("a round", () => {
  test("runs its calls together, and gives the results in call order", async () => {
    const second = deferred();
    const f = tool("f", ({ n }) => (n === 1 ? second.promise : (second.resolve("first") ?? "second")));
    expect(await results([f], [{ n: 1 }, { n: 2 }])).toEqual(["first", "second"]);
  });

  test("runs them in turn with parallelToolCalls off", async () => {
    const order = [];
    const f = tool("f", async ({ n }) => {
      order.push(`start ${n}`);
      await new Promise(setImmediate);
      order.push(`end ${n}`);
    });
    await results([f], [{ n: 1 }, { n: 2 }], { parallelToolCalls: false });
    expect(order).toEqual(["start 1", "end 1", "start 2", "end 2"]);
  });

  test("runs at most 64 calls", async () => {
    const func = vi.fn();
    expect((await results([tool("f", func)], Array(70).fill({})))[64]).toContain("Only 64 calls");
    expect(func).toHaveBeenCalledTimes(64);
  });

  test("is followed by at most nine more, and then by a request without tools", async () => {
    const provider = new ScriptedProvider(({ tools }) => (tools.length > 0 ? call("f") : "Enough"));
    const assistant = new Assistant({ provider, tools: [tool("f", echo)], toolChoice: "required" });
    expect((await assistant.chat("Go")).text).toBe("Enough");
    expect(provider.requests.map((request) => request.toolChoice)).toEqual([
      "required",
      ...Array(9).fill("auto"),
      undefined,
    ]);
    await expect(assistant.chat("Go", { provider: new ScriptedProvider(() => call("f")) })).rejects.toThrow(
      "Raise maxToolRounds",
    );
  });

  test("never happens with the choice none", async () => {
    const func = vi.fn();
    const provider = new ScriptedProvider([{ text: "Anyway", ...call("f") }]);
    const { messages } = await new Assistant({ provider, tools: [tool("f", func)], toolChoice: "none" }).chat("Go");
    expect([messages[1], func.mock.calls]).toEqual([{ role: "assistant", content: "Anyway" }, []]);
  });
});

test("a faulty tool is refused before any model call", async () => {
  const provider = new ScriptedProvider([]);
  expect(() => tool("get weather", echo)).toThrow("cannot name a tool");
  expect(() => new LLMTool({ name: "f" })).toThrow("has no code");
  expect(() => tool("f", echo, { parameters: z.string() })).toThrow('must have the type "object"');
  expect(() => tool("f", echo, { parameters: z.object({ at: z.date() }) })).toThrow("has no JSON form");
  expect(() => new Assistant({ provider, tools: [tool("f", echo), tool("f", echo)] })).toThrow("Two tools");
  const misspelt = tool("f", echo, { parameters: { properties: { a: { type: "strnig" } } } });
  await expect(new Assistant({ provider, tools: [misspelt] }).start()).rejects.toThrow(
    /tool "f" is not a valid JSON Schema.*strnig/,
  );
});

describe("a LangChain tool", () => {
  const adapt = (func, schema) =>
    new LangChainToolAdapter({ tool: langChainTool(func, { name: "lc", description: "Loud", schema }) });

  test.for([
    ["zod 4", z.object({ city: z.string().transform((city) => `${city}!`) })],
    ["zod 3", z3.object({ city: z3.string().transform((city) => `${city}!`) })],
  ])("with a %s schema is described, checked, and transformed once", async ([, schema]) => {
    const adapted = adapt(({ city }) => city, schema);
    expect(adapted).toMatchObject({ description: "Loud", parameters: { properties: { city: { type: "string" } } } });
    expect(await results([adapted], [{ city: "Oslo" }, {}])).toEqual([
      "Oslo!",
      expect.stringContaining("schema: city"),
    ]);
  });

  test("may have a JSON Schema, or take one string", async () => {
    expect(await results([adapt(({ city }) => ({ city }), parameters)], [{ city: "Oslo" }])).toEqual([
      '{"city":"Oslo"}',
    ]);
    const shout = new DynamicTool({ name: "shout", description: "Loud", func: async (text) => text.toUpperCase() });
    expect(await results([new LangChainToolAdapter({ tool: shout })], [{ input: "hi" }])).toEqual(["HI"]);
  });
});

test("a tool that first looks at its signal after its time is up finds it aborted", async () => {
  let context;
  const slow = tool("slow", (_, given) => new Promise(() => (context = given)), { timeoutMs: 1 });
  await new Assistant({ provider: new ScriptedProvider([call("slow"), "Late"]), tools: [slow] }).chat("Go");
  expect({ ...context }.signal.reason).toMatchObject({ code: "timeout" });
});
