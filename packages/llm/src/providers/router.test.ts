import { ThreadbusError } from "@threadbus/core";
import { afterEach, describe, expect, test, vi } from "vitest";
import { ollama } from "../../test/dialects.ts";
import { modelServer } from "../../test/model-server.ts";
import { viewer } from "../../test/turns.ts";
import { Assistant, complete, RouterProvider, ScriptedProvider } from "../index.ts";

const ask = (content) => [{ role: "user", content }];
const answer = async (provider) => (await complete(provider, { messages: ask("Hi") })).message.content;
const row = (model, complexity, costTier) => ({
  model,
  complexity,
  costTier,
  provider: new ScriptedProvider(() => model),
});
const chain = (providers, circuitBreaker) =>
  new RouterProvider({ models: providers.map((provider, n) => ({ model: `m/${n}`, provider })), circuitBreaker });

afterEach(() => vi.useRealTimers());

describe("choosing", () => {
  const router = new RouterProvider({
    models: [
      row("anthropic/large", ["high", "critical"], "high"),
      row("openai/big", ["high"], "medium"),
      row("openai/mini", ["low", "medium"], "medium"),
      row("ollama/small", ["low", "medium"], "low"),
      row("google/spare", [], "low"),
    ],
    taskTypes: {
      code: { defaultComplexity: "high", prefer: ["anthropic"] },
      chat: { defaultComplexity: "low", keywords: { critical: ["lawsuit"] } },
    },
    activities: { review: { any: ["mini"], critical: ["large"] } },
  });

  test.for([
    [{}, "small mini"],
    [{ costOptimization: false }, "mini small"],
    [{ prefer: ["OpenAI"] }, "mini small"],
    [{ complexity: "high" }, "big large small mini"],
    [{ complexity: "high", retryWithLowerComplexity: false }, "big large"],
    [{ complexity: "high", exclude: ["openai", "small"] }, "large"],
    [{ complexity: "critical", maxCostTier: "medium", model: "large" }, "big small mini"],
    [{ taskType: "code", autoDetect: false }, "large big small mini"],
    [{ complexity: "medium", preferQuality: true }, "big large small mini"],
    [{ complexity: "high", preferSpeed: true }, "small mini"],
    [{ activity: "review" }, "mini small"],
    [{ activity: "review", complexity: "critical", retryWithLowerComplexity: false }, "large"],
    [{ model: "anthropic/large", fallback: "google" }, "large small mini spare"],
  ])("%j tries %s", async ([routing, expected]) => {
    const { models } = router.explain(ask("Hi"), routing);
    expect(models.map((model) => model.split("/")[1]).join(" ")).toBe(expected);
    expect(await answer(router.with(routing))).toBe(models[0]);
  });

  test("the level follows the prompt, the task type's words, the inputs and the history", () => {
    const level = (messages, routing) => router.explain(messages, routing).complexity;
    const hard = `Urgent outage.\n\n${"Why does it fail? ".repeat(60)}\n\n- one\n- two`;
    expect(level(ask("Hi"), { taskType: "chat" })).toBe("low");
    expect(level(ask("Hi"))).toBe("medium");
    expect(level(ask("A lawsuit"), { taskType: "chat" })).toBe("high");
    expect(level(ask(hard), { taskType: "code" })).toBe("critical");
    expect(level(Array(11).fill(ask("Hi")[0]), { taskType: "chat" })).toBe("medium");
    expect(level(ask("Hi"), { taskType: "chat", inputContext: { text: "x".repeat(2000) } })).toBe("medium");
  });

  test("an unknown model or level, and a choice that leaves nothing, are refused", async () => {
    expect(() => router.with({ model: "gpt" })).toThrow("Its models are: anthropic/large");
    expect(() => router.with({ maxCostTier: "cheap" })).toThrow("low, medium, high, critical");
    await expect(answer(router.with({ maxCostTier: "low", exclude: ["ollama"] }))).rejects.toThrow("No model");
  });
});

describe("falling back", () => {
  const down = new ThreadbusError("unreachable", "It is down.");

  test("a fallback's reply replaces what the failed model had streamed", async (t) => {
    const server = await modelServer(ollama, [{ text: "Half a", fault: "end" }], t);
    const provider = server.provider({ maxRetries: 0, fallbacks: [new ScriptedProvider(["Spare"])] });
    const view = viewer();
    expect((await new Assistant({ provider }).chat("Hi", view)).text).toBe("Spare");
    expect(view.events.map((event) => event.text ?? event.type).join("|")).toBe("Half |a|restart|Spare");
  });

  test("a failing model rests, is probed by one request, and returns when it works", async () => {
    vi.useFakeTimers({ toFake: ["Date"] });
    const first = new ScriptedProvider([down, down, down, "first", "first"]);
    const provider = chain([first, new ScriptedProvider(() => "second")], { failures: 2, cooldownMs: 1000 });
    for (let n = 0; n < 5; n++) expect(await answer(provider)).toBe("second");
    expect(first.requests).toHaveLength(2);
    vi.advanceTimersByTime(1001);
    await Promise.all([answer(provider), answer(provider), answer(provider)]);
    expect(first.requests).toHaveLength(3);
    vi.advanceTimersByTime(1001);
    expect([await answer(provider), await answer(provider)]).toEqual(["first", "first"]);
  });

  test("when all fail the first cause is named, and they are still tried next time", async () => {
    const provider = chain([new ScriptedProvider([down, "back"]), new ScriptedProvider([new Error("x")])], {
      failures: 1,
    });
    await expect(answer(provider)).rejects.toMatchObject({
      code: "unreachable",
      message: "All 2 models failed. It is down.",
    });
    expect(await answer(provider)).toBe("back");
  });

  test("a refusal is not taken to the next model", async () => {
    const provider = chain([
      new ScriptedProvider([new ThreadbusError("blocked", "No.")]),
      new ScriptedProvider(["Yes"]),
    ]);
    await expect(answer(provider)).rejects.toThrow("No.");
  });
});
