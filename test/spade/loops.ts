import { pino } from "pino";
import { expect, test } from "vitest";
import { deferred } from "../team.ts";

const MAX = 3;

export function loops(team, spade) {
  /** An LLMAgent that always has something to say. `brokeOff` is its warning about a loop. */
  async function talker(settings) {
    const warned = deferred();
    const logger = pino({ level: "warn" }, { write: (line) => line.includes("broke off") && warned.resolve() });
    const agent = await team.llm("talker", () => "And you?", { maxSpadeExchanges: MAX, logger, ...settings });
    return Object.assign(agent, { brokeOff: warned.promise });
  }

  /** Both deal with their messages in order, so whatever was still going round has moved on after each exchange. */
  async function turnsAtRest(ours, theirs) {
    for (let round = 0; round < 5; round++) await ours.request(theirs.jid, "ping", { timeoutMs: 30_000 });
    return ours.model.requests.length;
  }

  test("when Threadbus asks: one request, one answer", async () => {
    const [ours, theirs] = [await talker(), await spade("LLMAgent", "llm", () => "And you?")];
    expect(await turnsAtRest(ours, theirs)).toBe(0);
    expect(theirs.asked).toHaveLength(5);
  });

  test("when Threadbus routes its output to an LLMAgent, which answers it", async () => {
    const theirs = await spade("LLMAgent", "llm", () => "And you?");
    const ours = await talker({ replyTo: theirs.jid });
    await (await team.start("me")).request(ours.jid, "Hello");
    expect(await turnsAtRest(ours, theirs)).toBe(1);
    expect(theirs.asked).toHaveLength(6);
  });

  test("when its LLMAgent routes its output to Threadbus, which answers it", async () => {
    const ours = await talker();
    const theirs = await spade("LLMAgent", "llm", () => "And you?", { reply_to: ours.jid });
    await (await team.start("me")).send(theirs.jid, "Hello", { thread: "t", metadata: { message_type: "llm" } });
    await ours.brokeOff;
    expect(await turnsAtRest(ours, theirs)).toBe(MAX);
  });

  test("when output is routed in a circle through both", async () => {
    const last = await team.account("last");
    const theirs = await spade("LLMAgent", "llm", () => "And you?", { reply_to: last.jid });
    const first = await talker({ replyTo: theirs.jid });
    const second = await talker({ ...last, replyTo: first.jid });
    await (await team.start("me")).request(first.jid, "Hello");
    await Promise.race([second.brokeOff, expect.poll(() => theirs.asked.length).toBeGreaterThan(20)]);
    expect(await turnsAtRest(second, theirs)).toBe(MAX);
  });

  const bounded = (ours) =>
    Promise.race([ours.brokeOff, expect.poll(() => ours.model.requests.length).toBeGreaterThan(20)]);

  test("when its guardrail refuses every answer", async () => {
    const [ours, theirs] = [await talker(), await spade("LLMAgent", "llm", () => "pong", { blocked: ["you"] })];
    await theirs.send({ to: ours.jid, body: "Hello", metadata: { message_type: "llm" } });
    await bounded(ours);
    expect(theirs.asked).toEqual([]);
    expect(await turnsAtRest(ours, theirs)).toBe(MAX + 1);
  });

  test.each([
    ["a thread", { thread: "t", metadata: { performative: "inform" } }],
    ["no thread", { metadata: { performative: "request" } }],
    ["no metadata", {}],
  ])("when a plain agent that answers everything begins with %s", async (_, fields) => {
    const ours = await talker();
    const theirs = await spade("Agent", "parrot", () => "And you?", { templates: { all: null } });
    await theirs.send({ to: ours.jid, body: "Hello", ...fields });
    await bounded(ours);
    expect(await turnsAtRest(ours, theirs)).toBe(MAX + 1);
  });
}
