// What an LLM agent writes to its store, and reads from it.
import { join } from "node:path";
import { Assistant, NoContextManagement, SmartWindowSizeContext, SummaryContext, TokenBudgetContext } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../scratch.ts";
import { deferred, useTeam } from "../team.ts";
import { lastText, outcome, said } from "./scripts.ts";

const team = useTeam();
const words = (number) => `message ${number} `.repeat(10 + ((number * 37) % 90)).trim();
const tools = [{ name: "look", func: () => "seen ".repeat(150) }];
const everything = new NoContextManagement();
const rowsOf = (agent) => agent.withStore((store) => store.list("value/"));

async function spyOnStore(agent) {
  const store = await agent.withStore(async (open) => open);
  const commit = vi.spyOn(store, "commit");
  return { get: vi.spyOn(store, "get"), puts: () => commit.mock.calls.flat(2).filter(({ put }) => put) };
}

async function talker(agent) {
  const me = await team.start("me");
  return { id: `${me.jid}/t`, say: (text) => outcome(me.request(agent.jid, text, { thread: "t" })) };
}

describe("a long history", () => {
  const script = ({ messages }) =>
    messages.at(-1).role === "user" && messages.at(-1).content.length % 3 === 0 && !/summary/.test(messages[0].content)
      ? { toolCalls: [{ name: "look", id: `call${messages.at(-1).content.slice(8, 10).trim()}` }] }
      : `of ${messages.length}`;
  const editingInPlace = {
    select(messages) {
      for (const message of messages.slice(0, -12)) if (message.role === "tool") message.content = "gone";
      return messages;
    },
  };

  test.for([
    ["all", everything],
    ["a token budget", new TokenBudgetContext({ maxTokens: 2500 })],
    [
      "a window with the first",
      new SmartWindowSizeContext({ maxMessages: 31, preserveInitial: 4, prioritizeTools: true }),
    ],
    ["a summary", new SummaryContext({ maxMessages: 24 })],
    ["edits in place", editingInPlace],
  ])("that keeps %s is the same as in memory, across a restart, and leaves no row behind", async ([, strategy]) => {
    const settings = { tools, contextManagement: strategy };
    const [account, store] = [await team.account("agent"), join(scratch(), "a.db")];
    const [twin, history] = [new Assistant({ provider: new ScriptedProvider(script), ...settings }), { messages: [] }];
    let agent = await team.llm(account, script, { store, ...settings });
    const { id, say } = await talker(agent);
    for (let turn = 0; turn < 30; turn++) {
      if (turn === 20) agent = await agent.stop().then(() => team.llm(account, script, { store, ...settings }));
      expect(await say(words(turn))).toBe((await twin.chat(words(turn), { history })).text);
      expect((await agent.getConversationState(id)).history).toEqual(history);
    }
    expect((await rowsOf(agent)).length).toBeGreaterThan(1);
    await agent.resetConversation(id);
    expect(await rowsOf(agent)).toHaveLength(0);
  });

  test("is neither written nor read again by each turn", async () => {
    const agent = await team.llm("agent", () => "Yes.", { contextManagement: everything });
    const { id, say } = await talker(agent);
    await say("Much. ".repeat(100_000));
    await say("And?");
    const { get, puts } = await spyOnStore(agent);
    for (let turn = 0; turn < 20; turn++) await say(words(turn));
    const read = await Promise.all(get.mock.results.map(({ value }) => value));
    expect(JSON.stringify([puts(), read]).includes("Much.")).toBe(false);
    expect(said((await agent.getConversationState(id)).history)).toHaveLength(22);
  });

  test("lasts as long as its conversation goes on, and then expires", async () => {
    const [day, now] = [24 * 3_600_000, Date.now];
    const agent = await team.llm("agent", (request) => `${said(request).length}`, { conversationTtlMs: day });
    const { say } = await talker(agent);
    let ahead = 0;
    const clock = vi.spyOn(Date, "now").mockImplementation(() => now() + ahead);
    onTestFinished(() => clock.mockRestore());
    await say("Much. ".repeat(1000));
    for (const [turn, days] of [0.1, 0.99, 0.1, 0.1, 0.99, 0.99].entries()) {
      ahead += days * day;
      expect(await say("And?")).toBe(`${turn + 2}`);
    }
    ahead += 1.2 * day;
    expect(await rowsOf(agent)).toEqual([]);
  });
});

describe("a model's response", () => {
  const steps = (puts) => JSON.stringify(puts().filter(({ put }) => put.startsWith("step/")));

  test("is recorded before its tools run, but the last one only as the reply", async () => {
    const func = () => (steps(puts).includes("Let me see") ? "recorded" : "not recorded");
    const script = [
      { text: "Let me see.", toolCalls: [{ name: "look" }] },
      (request) => `It was ${lastText(request)}.`,
    ];
    const agent = await team.llm("agent", script, { tools: [{ name: "look", idempotent: true, func }] });
    const { puts } = await spyOnStore(agent);
    expect(await (await talker(agent)).say("Look.")).toBe("It was recorded.");
    expect(steps(puts)).not.toContain("It was");
  });

  test("is recorded before an extension learns from it", async () => {
    const seen = deferred();
    const agent = await team.llm("agent", ["At noon."], {
      extensions: [{ afterTurn: () => seen.resolve(steps(puts)) }],
    });
    const { puts } = await spyOnStore(agent);
    await (await talker(agent)).say("When?");
    expect(await seen.promise).toContain("At noon.");
  });

  test.for([
    ["a routing function", (wait) => ({ routingFunction: wait })],
    [
      "an output guardrail",
      (wait) => ({ outputGuardrails: [{ name: "slow", check: () => wait({ action: "pass" }) }] }),
    ],
    ["`respond`", (wait) => ({ respond: async (turn) => wait(await turn.answer()) })],
  ])("is not asked for again when the agent stopped while %s had it", async ([name, settingsWith]) => {
    const [account, store, reached] = [await team.account("agent"), join(scratch(), "a.db"), deferred()];
    const hang = () => new Promise(() => reached.resolve());
    const first = await team.llm(account, ["first"], { store, ...settingsWith(hang) });
    const reply = (await talker(first)).say("Hi.");
    await reached.promise;
    await first.stop({ drainMs: 0 });
    const pass = (value) => (name === "a routing function" ? undefined : value);
    await team.llm(account, ["second"], { store, ...settingsWith(pass) });
    expect(await reply).toBe("first");
  });
});
