import { join } from "node:path";
import { KeywordGuardrail, LLMBehaviour, LLMTool, ThreadbusError } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { scratch } from "../scratch.ts";
import { aborted, deferred, formOf, spadeForm, useTeam } from "../team.ts";
import { outcome, recite, said } from "./scripts.ts";

const team = useTeam();

describe("conversations", () => {
  test("fifty of them wait for a slow model together, not in turn", async () => {
    let [waiting, most] = [0, 0];
    const everyone = deferred();
    const agent = await team.llm("agent", async (request) => {
      most = Math.max(most, ++waiting);
      if (waiting === 50) everyone.resolve();
      await everyone.promise;
      waiting--;
      return { text: recite(request), delayMs: 200 };
    });
    const me = await team.start("me");
    const bodies = Array.from({ length: 50 }, (_, index) => `question ${index}`);
    expect(await Promise.all(bodies.map((body) => outcome(me.request(agent.jid, body))))).toEqual(bodies);
    expect(most).toBe(50);
  });

  test("have a history for each sender and thread, which survives a restart and can be reset", async () => {
    const [account, store] = [await team.account("agent"), join(scratch(), "a.db")];
    const [ann, bob, first] = [
      await team.start("ann"),
      await team.start("bob"),
      await team.llm(account, recite, { store }),
    ];
    const ask = (who, text, thread = "t") => outcome(who.request(account.jid, text, { thread }));
    expect([await ask(ann, "a1"), await ask(bob, "b1"), await ask(ann, "other", "u")]).toEqual(["a1", "b1", "other"]);
    await first.stop();
    const second = await team.llm(account, recite, { store });
    expect(await ask(ann, "a2")).toBe("a1|a2");
    expect(await second.getConversationState(`${ann.jid.toUpperCase()}/t`)).toMatchObject({
      state: "active",
      interactionCount: 2,
    });
    await second.resetConversation(`${ann.jid}/t`);
    expect([await ask(ann, "a3"), await ask(bob, "b2")]).toEqual(["a3", "b1|b2"]);
  });

  test("stay reset when that happens during a turn", async () => {
    const me = await team.start("me");
    const agent = await team.llm("agent", async (request) => {
      if (said(request).at(-1) === "forget") await agent.resetConversation(`${me.jid}/t`);
      return recite(request);
    });
    for (const text of ["secret", "forget"]) await me.request(agent.jid, text, { thread: "t" });
    expect(await outcome(me.request(agent.jid, "fresh", { thread: "t" }))).toBe("fresh");
  });

  test("go on after the provider has failed once", async () => {
    const agent = await team.llm("agent", ["one", new ThreadbusError("provider_failed", "The model is down."), recite]);
    const me = await team.start("me");
    const ask = (text) => outcome(me.request(agent.jid, text, { thread: "t" }));
    expect([await ask("a"), await ask("b"), await ask("c")]).toEqual(["one", "provider_failed", "a|c"]);
  });

  test.for([
    ["completed", {}, "Bye. <DONE>"],
    ["completed", { terminationMarkers: ["Bye"] }, "Bye."],
    ["max_interactions_reached", { maxInteractionsPerConversation: 2 }, "Bye."],
  ])("end as %s with %o, and say so afterwards", async ([reason, settings, last]) => {
    const ends = [];
    const agent = await team.llm("agent", ["Hi.", last, "Anew."], {
      ...settings,
      onConversationEnd: (...end) => ends.push(end),
    });
    const me = await team.start("me");
    const ask = (thread) => outcome(me.request(agent.jid, "hello", { thread }));
    expect([await ask("t"), await ask("t"), await ask("t"), await ask("u")]).toEqual([
      "Hi.",
      last,
      "conversation_ended",
      "Anew.",
    ]);
    expect(ends).toEqual([[`${me.jid}/t`, reason]]);
  });

  test("in a chat app, which has no threads, start anew after the end was told", async () => {
    const [agent, person] = [await team.llm("agent", ["<END>", recite]), await team.app("person")];
    for (const text of ["one", "two", "three"]) person.say(agent.jid, text);
    const heard = [await person.hearText(), await person.hearText(), await person.hearText()];
    expect(heard).toEqual(["<END>", expect.stringMatching(/has ended.*next message/), "three"]);
  });

  test("keep no history on the one thread of a SPADE coordinator", async () => {
    const [agent, spade] = [await team.llm("agent", recite), await team.app("spade")];
    for (const text of ["for ann", "for bob"]) {
      spade.say(agent.jid, text, spadeForm({ message_type: "llm", coordination_session: "c", _thread_node: "c" }));
      const reply = await spade.hear();
      expect([reply.getChildText("body"), formOf(reply).message_type]).toEqual([text, "llm"]);
    }
  });
});

describe("a turn", () => {
  test("streams its text and its tools' names, but not their arguments", async () => {
    const agent = await team.llm("agent", [
      { text: "Let me see.", toolCalls: [{ name: "peek", arguments: { pin: "1234" } }] },
      "It is open.",
    ]);
    agent.addTool({ name: "peek", parameters: z.object({ pin: z.string() }), func: () => "open" });
    const deltas = [];
    await (await team.start("me")).request(agent.jid, "Is it open?", { onDelta: (delta) => deltas.push(delta) });
    const final = deltas.filter(({ attempt }) => attempt === deltas.at(-1).attempt);
    expect(final.map(({ text }) => text).filter(Boolean)).toEqual(["It ", "is ", "open."]);
    expect(deltas.flatMap(({ progress }) => progress ?? [])).toMatchObject([
      { tool: "peek", state: "running" },
      { state: "done" },
    ]);
    expect(JSON.stringify(deltas)).not.toContain("1234");
    expect(agent.getTools().map(({ name }) => name)).toEqual(["peek"]);
  });

  test("gives structured output for the schema that a request names", async () => {
    const agent = await team.llm("agent", ['{"count": "three"}', '{"count": 3}']);
    const outputSchema = { type: "object", properties: { count: { type: "integer" } }, required: ["count"] };
    expect(
      (await (await team.start("me")).request(agent.jid, "How many?", { data: { outputSchema } })).data.output,
    ).toEqual({ count: 3 });
  });

  test("leaks nothing in deltas that an output guardrail stops", async () => {
    const agent = await team.llm("agent", ["The code is swordfish"], {
      outputGuardrails: [new KeywordGuardrail({ blockedKeywords: ["swordfish"] })],
    });
    const texts = [];
    expect(
      await outcome((await team.start("me")).request(agent.jid, "Code?", { onDelta: ({ text }) => texts.push(text) })),
    ).toBe("blocked");
    expect(texts.join("")).toBe("");
  });

  test("aborts its tool when it is cancelled", async () => {
    const [began, reason, controller] = [deferred(), deferred(), new AbortController()];
    const func = (_, { signal }) => {
      began.resolve();
      return aborted(signal).then(() => reason.resolve(signal.reason.code));
    };
    const agent = await team.llm("agent", [{ toolCalls: [{ name: "slow" }] }], { tools: [{ name: "slow", func }] });
    const result = outcome((await team.start("me")).request(agent.jid, "go", { signal: controller.signal }));
    await began.promise;
    controller.abort();
    expect([await result, await reason.promise]).toEqual(["cancelled", "cancelled"]);
  });

  test.for([false, true])(
    "cut off in a tool with idempotent: %s tells the model the truth on resuming",
    async (idempotent) => {
      const [account, store, keys] = [await team.account("agent"), join(scratch(), "a.db"), []];
      const func = (_, { idempotencyKey }) => (keys.push(idempotencyKey) === 1 ? new Promise(() => {}) : "paid");
      const settings = { store, tools: [new LLMTool({ name: "pay", idempotent, func })] };
      const first = await team.llm(account, [{ toolCalls: [{ name: "pay" }] }], settings);
      const reply = outcome((await team.start("me")).request(account.jid, "Pay."));
      await expect.poll(() => keys).toHaveLength(1);
      await first.stop({ drainMs: 0 });
      await team.llm(account, [({ messages }) => messages.at(-1).content], settings);
      expect(await reply).toMatch(idempotent ? /^paid$/ : /outcome of this call is unknown/);
      expect(keys).toEqual(idempotent ? [keys[0], keys[0]] : [keys[0]]);
    },
  );

  test("can be written by the user's own `respond`, in a behaviour added to any agent", async () => {
    const agent = await team.answering("agent", () => "plain");
    const respond = async (turn) => `${await turn.ask(turn.input)}!`;
    agent.addBehaviour(
      new LLMBehaviour({ provider: new ScriptedProvider(recite), respond, template: { body: /\?$/ } }),
    );
    const me = await team.start("me");
    expect([await outcome(me.request(agent.jid, "why?")), await outcome(me.request(agent.jid, "hello"))]).toEqual([
      "why?!",
      "plain",
    ]);
  });
});

describe("routing", () => {
  const sink = async (got) =>
    team.answering("sink", ({ body, metadata, chain, thread }) => void got.push({ body, metadata, chain, thread }));

  test("replyTo passes the answer on, extends the chain, keeps users apart, and tells the caller", async () => {
    const got = [];
    const next = await sink(got);
    const [agent, ann, bob] = [
      await team.llm("agent", recite, { replyTo: next.jid }),
      await team.start("ann"),
      await team.start("bob"),
    ];
    for (const who of [ann, bob, ann]) {
      const reply = await who.request(agent.jid, "draft", { thread: "t" });
      expect(reply).toMatchObject({ body: expect.stringContaining(next.jid), metadata: { routed_to: next.jid } });
    }
    await expect.poll(() => got).toHaveLength(3);
    expect(got[0]).toMatchObject({ body: "draft", chain: [ann.jid, agent.jid] });
    expect(got.map(({ thread }) => thread === got[0].thread)).toEqual([true, false, true]);
  });

  test("a routing function names several recipients, a transform and metadata, or leaves the answer to the sender", async () => {
    const got = [];
    const [one, two, me] = [await sink(got), await sink(got), await team.start("me")];
    const routingFunction = (message, response, { state }) =>
      response === "private"
        ? undefined
        : {
            recipients: [one.jid, two.jid, message.sender],
            transform: (text) => `[${text}]`,
            metadata: { turn: `${state.interactionCount}` },
          };
    const agent = await team.llm("agent", recite, { routingFunction });
    expect(await outcome(me.request(agent.jid, "private"))).toBe("private");
    expect(await me.request(agent.jid, "news")).toMatchObject({
      body: "[news]",
      metadata: { routed_to: `${one.jid} ${two.jid}` },
    });
    await expect.poll(() => got).toMatchObject([1, 2].map(() => ({ body: "[news]", metadata: { turn: "1" } })));
  });

  test("two agents that route to each other keep their history, and stop at the hop limit", async () => {
    const [writer, critic] = [await team.account("writer"), await team.account("critic")];
    const agents = [
      await team.llm(writer, () => "draft", { replyTo: critic.jid, maxHops: 6 }),
      await team.llm(critic, () => "again", { replyTo: writer.jid }),
    ];
    await (await team.start("me")).request(writer.jid, "write");
    await expect
      .poll(() => agents[1].traces.list({ direction: "received" }).at(-1))
      .toMatchObject({ kind: "error", body: expect.stringContaining("hops") });
    expect(agents[1].model.requests.map(recite)).toEqual(["draft", "draft|draft", "draft|draft|draft"]);
  });
});
