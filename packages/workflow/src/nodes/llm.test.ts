import { join } from "node:path";
import { LLMTool, RouterProvider, ScriptedProvider } from "@threadbus/llm";
import { describe, expect, test, vi } from "vitest";
import { csv, folderWith, load, one, path, run } from "../../test/flows.ts";
import { Workflow } from "../index.ts";
import { byWords } from "./matching.ts";

const numbered = () => new ScriptedProvider((_, index) => `r${index}`);
const said = ({ messages }) => messages.map(({ role, content }) => `${role}: ${content}`);
const naming = (model) => new ScriptedProvider(({ temperature }) => `${model} ${temperature}`);

describe("llm nodes", () => {
  test.each([
    ["On {a}", { a: "tea", b: 2, c: "" }, ["user: On tea\n\nb: 2"]],
    ["Be brief", { a: "tea" }, ["system: Be brief", "user: tea"]],
    ["", { a: "tea", b: 2 }, ["user: a: tea\nb: 2"]],
    ["Tell a joke", {}, ["user: Tell a joke"]],
  ])("the prompt %j with %o sends %o", async (prompt, state, messages) => {
    const provider = numbered();
    expect(await one({ type: "llm", prompt }, state, { provider })).toBe("r0");
    expect(said(provider.requests[0])).toEqual(messages);
  });

  test.each([
    ["llm", {}, "anthropic/claude-sonnet-4-6 0.7"],
    ["ChatGPT", { provider: "google" }, "openai/gpt-4.1-mini 0.7"],
    ["gemini", { temperature: 0 }, "google/gemini-2.5-flash 0"],
    ["OpenAIAgent", { model: "o9" }, "openai/o9 undefined"],
    ["llm", { provider: "ollama", model: "me/qwen3" }, "ollama/me/qwen3 undefined"],
    ["llm", { model: "ollama/qwen3" }, "ollama/qwen3 undefined"],
    ["llm", { routing_enabled: true, provider_preference: ["gemini"] }, "google/gemini-2.5-flash undefined"],
    ["llm", { routing_enabled: true, complexity_override: "critical" }, "anthropic/claude-sonnet-4-6 undefined"],
    ["llm", { routing_enabled: true, model_override: "claude-x" }, "anthropic/claude-x undefined"],
  ])("%s with %o calls %s", async (type, context, called) => {
    expect(await one({ type, context, prompt: "Hi" }, {}, { provider: naming })).toBe(called);
  });

  test.each([
    [{ complexity_override: "high" }, "anthropic/big"],
    [{ complexity_override: "medium", prefer_quality: true }, "anthropic/big"],
    [{ complexity_override: "high", max_cost_tier: "low" }, "openai/small"],
    [{ complexity_override: "high", excluded_providers: ["claude"] }, "openai/small"],
  ])("the host's router, steered by %o, takes %s", async (context, model) => {
    const route = (model, level) => ({ model, provider: naming(model), complexity: [level], costTier: level });
    const router = new RouterProvider({ models: [route("openai/small", "low"), route("anthropic/big", "high")] });
    expect(
      await one({ type: "llm", prompt: "Hi", context: { routing_enabled: true, ...context } }, {}, { router }),
    ).toMatch(model);
  });

  const chain = (context, length) =>
    Array.from({ length }, (_, at) => ({
      node: `n${at}`,
      type: "llm",
      inputs: "q",
      prompt: `${at}{q}`,
      context,
      edge: at + 1 < length ? `n${at + 1}` : "",
    }));

  test.each([
    [{}, "memory", "0? r0 1? r1 2? r2"],
    [{ max_memory_messages: 2, memory_key: "chat" }, "chat", "2? r2"],
    [{ memory: { type: "buffer" }, max_memory_messages: 2 }, "conversation_memory", "0? r0 1? r1 2? r2"],
    [{ memory: { type: "buffer_window", k: 2, memory_key: "w" } }, "w", "1? r1 2? r2"],
    [{ memory: { type: "token_buffer", max_token_limit: 12 } }, "conversation_memory", "2? r2"],
  ])("nodes with %o share %s, which ends as %s", async (context, key, kept) => {
    const provider = numbered();
    const { outputs } = await run(chain(context, 3), { q: "?" }, { provider });
    expect(outputs[key].map(({ content }) => content).join(" ")).toBe(kept);
    expect(said(provider.requests[1])).toEqual(["user: 0?", "assistant: r0", "user: 1?"]);
  });

  test("summary memory gives later nodes a running summary", async () => {
    const provider = new ScriptedProvider(({ messages }) =>
      messages.at(-1).content.includes("<summary>") ? "GIST" : "fine",
    );
    const { outputs } = await run(chain({ memory: { type: "summary", k: 2 } }, 4), { q: "?" }, { provider });
    expect(outputs.conversation_memory_summary).toBe("GIST");
    expect(said(provider.requests.at(-1))[0]).toContain("GIST");
  });

  test("parallel nodes both add to the shared memory, without their system prompts", async () => {
    const branch = { type: "llm", inputs: "q", prompt: "Be brief" };
    const { outputs } = await run(
      [{ edge: "A|B" }, { node: "A", ...branch }, { node: "B", ...branch }],
      { q: "?" },
      { provider: numbered() },
    );
    expect(outputs.memory.map(({ role }) => role)).toEqual(["user", "assistant", "user", "assistant"]);
  });

  test("a provider's error fails an llm node, but not a summary", async () => {
    const provider = new ScriptedProvider(() => new Error("down"));
    await expect(one({ type: "llm", prompt: "Hi" }, {}, { provider })).rejects.toThrow("down");
    const row = { type: "summary", context: "llm:openai", prompt: "Shorten" };
    expect(await one(row, { a: 1 }, { provider })).toBe("ERROR in summarization: down\n\nOriginal content:\na: 1");
    expect(said(provider.requests[1])).toEqual(["system: Shorten", "user: a: 1"]);
  });
});

describe("the orchestrator", () => {
  const TARGETS = [
    { node: "News", type: "echo", description: "Latest headlines" },
    { node: "Weather", prompt: "Get the forecast for a city" },
    { node: "Billing", context: { keywords: ["Invoice"] } },
    { node: "End" },
  ];
  const route = async (text, context, reply, row) => {
    const provider = new ScriptedProvider(reply === undefined ? [] : [reply]);
    const rows = [{ type: "orchestrator", inputs: "text", output: "picked", context, ...row }, ...TARGETS];
    return path(await run(rows, { text }, { provider })).slice(2);
  };
  const algorithm = { matching_strategy: "algorithm" };

  test("the score is the share of keywords, plus 0.3 for each pair of words", () => {
    const candidate = { name: "W", description: "", prompt: "Get the forecast for a city", context: {} };
    expect(byWords("show the forecast for Oslo", [candidate]).score).toBeCloseTo(1 / 3 + 0.6);
  });

  test.each([
    ["send headlines", algorithm, undefined, "News"],
    ["my invoice is wrong", algorithm, undefined, "Billing"],
    ["the end, please", {}, undefined, "End"],
    ["show the forecast for Oslo", {}, undefined, "Weather"],
    ["will it rain", {}, '```json\n{"selectedNode": "Weather", "reasoning": "not Billing"}\n```', "Weather"],
    ["news", { matching_strategy: "llm" }, "I would say Billing.", "Billing"],
    ["anything", "nodes:Billing", undefined, "Billing"],
    ["anything", "nodeType:Echo", undefined, "News"],
    ["zzz", { ...algorithm, default_target: "End" }, undefined, "End"],
    ["zzz", algorithm, undefined, "News"],
    ["zzz", { default_target: "End" }, new Error("down"), "End"],
  ])("%j with %o and the reply %o goes to %s", async (text, context, reply, target) => {
    expect(await route(text, context, reply)).toBe(target);
  });

  test("Success_Next is only the fallback, and an error takes Failure_Next", async () => {
    const row = { ok: "Billing", fail: "End" };
    expect([
      await route("news", {}, undefined, row),
      await route("zzz", {}, "none", row),
      await route("zzz", {}, new Error("down"), row),
    ]).toEqual(["News", "Billing", "End"]);
  });

  test("an input may describe the candidates", async () => {
    const state = {
      available_nodes: {
        End: { description: "quit" },
        Billing: { description: "money" },
        Ghost: { description: "money back" },
      },
      text: "money back",
    };
    expect(
      path(
        await run([{ type: "orchestrator", inputs: "available_nodes|text", context: algorithm }, ...TARGETS], state),
      ),
    ).toBe("N Billing");
  });
});

describe("tool nodes", () => {
  const make = (name, description, properties, func, more) =>
    new LLMTool({ name, description, parameters: { type: "object", properties }, func, ...more });
  const number = { type: "number" };
  const tools = [
    make("minus", "Subtracts", { a: number, b: number }, ({ a, b }) => a - b),
    make("shout", "Makes capitals", { text: { type: "string" } }, ({ text }) => text.toUpperCase()),
    make("hang", "", {}, () => new Promise(() => {}), { timeoutMs: 5 }),
  ];

  test("parameters take inputs by name, then by position, and typed digits become numbers", async () => {
    expect(await one({ type: "tool", tools: "minus" }, { b: 1, a: 5 }, { tools })).toBe("4");
    expect(
      await one(
        { type: "tool_agent", source: "lib/math.py", tools: "minus" },
        { x: "5", y: "1" },
        { tools: { math: tools } },
      ),
    ).toBe("4");
  });

  test("among several, one is chosen by its description, which the row may replace", async () => {
    const row = { type: "tool", tools: 'minus|shout("be loud | noisy")', context: "matching_strategy:algorithm" };
    expect(await one(row, { text: "get loud" }, { tools })).toBe("GET LOUD");
  });

  test("a wrong name fails the load; wrong inputs and a timeout fail the node", async () => {
    await expect(load([{ type: "tool", tools: "minsu" }], { tools })).rejects.toThrow('Did you mean "minus"?');
    await expect(one({ type: "tool", tools: "minus" }, { a: "five" }, { tools })).rejects.toThrow(
      "do not fit the tool minus",
    );
    await expect(one({ type: "tool", tools: "hang" }, {}, { tools })).rejects.toMatchObject({
      code: "outcome_unknown",
    });
  });

  test.for([true, () => undefined])(
    "a tool whose needsApproval is %s runs only once approved",
    async (needsApproval) => {
      const func = vi.fn(() => "paid");
      const workflow = await load([{ type: "tool" }], { tools: [make("pay", "", {}, func, { needsApproval })] });
      const { checkpoint } = await workflow.run();
      expect((await workflow.resume(checkpoint, { action: "reject" })).error.code).toBe("forbidden");
      expect(func).not.toHaveBeenCalled();
      expect((await workflow.resume(checkpoint, { action: "approve" })).output).toBe("paid");
    },
  );

  test("a Python Tool_Source stands for the module with its stem", async () => {
    const folder = folderWith({
      "a.csv": csv({ type: "tool", source: "tools/text.py", inputs: "word" }),
      "tools/text.mjs":
        "/**\n * Reverses.\n * @param {string} text The text\n */\nexport function reverse(text) { return [...text].reverse().join(''); }",
    });
    vi.stubEnv("XDG_CACHE_HOME", folder);
    const workflow = await Workflow.load(join(folder, "a.csv")).finally(vi.unstubAllEnvs);
    expect((await workflow.run({ word: "abc" })).output).toBe("cba");
  });
});

test("a tool node spells out invisible characters when it asks for approval", async () => {
  const parameters = { type: "object", properties: { to: { type: "string" } } };
  const tools = [new LLMTool({ name: "pay", parameters, needsApproval: true, func: () => "paid" })];
  const { checkpoint } = await (await load([{ type: "tool", inputs: "to" }], { tools })).run({ to: "a\u202eb" });
  expect(checkpoint.waiting[0].prompt).toContain("a\\u202eb");
});
