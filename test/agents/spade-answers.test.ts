// What SPADE's agents do with an answer, played by a bare client. test/spade runs the real ones.
import { AgentTool } from "threadbus";
import { describe, expect, test } from "vitest";
import { formOf, spadeForm, useTeam } from "../team.ts";

const team = useTeam();

/** Answers as SPADE's `make_reply` does: with the same metadata, and with the thread only if there is any. */
function makeReply(spade, stanza, text) {
  const { _thread_node, ...metadata } = formOf(stanza);
  spade.say(stanza.attrs.from, text, Object.keys(metadata).length > 0 ? spadeForm(formOf(stanza)) : "");
}

describe("a SPADE agent", () => {
  test.each([
    ["a thread", spadeForm({ performative: "inform", _thread_node: "t" })],
    ["no thread", spadeForm({ message_type: "llm" })],
    ["no metadata", ""],
  ])("that answers everything, beginning with %s, is cut off, and its answer to that is dropped", async (_, form) => {
    const agent = await team.answering("agent", ({ body }) => `turn: ${body}`, { maxSpadeExchanges: 2 });
    const spade = await team.app("spade");
    spade.say(agent.jid, "first", form);
    for (const expected of [/^turn: first/, /^turn: again/, /^turn: again/, /look like two agents/]) {
      const stanza = await spade.hear();
      expect(stanza.getChildText("body")).toMatch(expected);
      makeReply(spade, stanza, "again");
    }
    spade.say(agent.jid, "fresh", spadeForm({ message_type: "llm" }));
    expect(await spade.hearText()).toBe("turn: fresh");
  });

  test("that writes each answer afresh on the thread is cut off too", async () => {
    const agent = await team.answering("agent", () => "turn", { maxSpadeExchanges: 2 });
    const spade = await team.app("spade");
    for (const expected of [/turn/, /turn/, /turn/, /look like two agents/]) {
      spade.say(agent.jid, "again", spadeForm({ performative: "inform", _thread_node: "t" }));
      expect(await spade.hearText()).toMatch(expected);
    }
  });

  test("may send any number of reports on a thread that get no answer", async () => {
    const heard = [];
    const agent = await team.answering("agent", ({ body }) => void heard.push(body), { maxSpadeExchanges: 2 });
    const spade = await team.app("spade");
    for (const body of "abcdef") spade.say(agent.jid, body, spadeForm({ performative: "inform", _thread_node: "t" }));
    await expect.poll(() => heard.join("")).toBe("abcdef");
  });

  test("cannot keep routed output going round a circle", async () => {
    const spade = await team.app("spade");
    const agent = await team.llm("agent", () => "onward", { replyTo: spade.bare });
    spade.say(agent.jid, "go", spadeForm({ message_type: "llm", _thread_node: "route-1" }));
    expect(formOf(await spade.hear())._thread_node).toBe("route-1");
  });

  test.each([
    [{ message_type: "llm", _thread_node: "t" }, undefined, /^agent/],
    [{ message_type: "llm", coordination_session: "s", _thread_node: "s" }, "llm", /^agent/],
    [{ message_type: "retrieval" }, "retrieval_response", /^\{"error":"agent/],
  ])("hears a refusal of %j only where it waits and will not answer", async (form, tag, text) => {
    const [agent, spade] = [await team.answering("agent", () => "", { allow: [] }), await team.app("spade")];
    spade.say(agent.jid, "hello", spadeForm(form));
    const refusal = await spade.hear();
    expect([formOf(refusal).message_type, refusal.getChildText("body")]).toEqual([tag, expect.stringMatching(text)]);
  });

  test("that asks an LLM agent as its expert gets an answer that is no prompt", async () => {
    const [agent, spade] = [await team.llm("agent", () => "Yes."), await team.app("spade")];
    spade.say(agent.jid, "Ship it?", spadeForm({ type: "human_query", query_id: "q", _thread_node: "q" }));
    const answer = await spade.hear();
    expect([answer.getChildText("body"), formOf(answer).message_type]).toEqual(["Yes.", undefined]);
  });

  test.each([
    ["Error processing your message: 503", "handler_failed"],
    ["This conversation has reached the maximum limit of 3 interactions.", "conversation_ended"],
  ])("that says %j has failed", async (text, code) => {
    const [me, spade] = [await team.start("me"), await team.app("spade")];
    const reply = me.request(spade.bare, "hello");
    makeReply(spade, await spade.hear(), text);
    await expect(reply).rejects.toMatchObject({ code });
  });

  test.each([
    ["an answer", "Fine.", true],
    ["a marker", "Fine. <DONE>", false],
    ["a failure", "Error processing your message: 503", false],
    ["a cancellation", undefined, false],
  ])("is given its next task on a thread that it still answers, after %s", async (_, text, same) => {
    const [me, spade] = [await team.start("me"), await team.app("spade")];
    const script = ({ messages }) =>
      messages.at(-1).role === "tool" ? "Done." : { toolCalls: [{ name: "ask", arguments: { message: "task" } }] };
    const lead = await team.llm("lead", script, { tools: [new AgentTool({ agent: spade.bare, name: "ask" })] });
    const cancel = new AbortController();
    const first = me.request(lead.jid, "one", { thread: "t", signal: cancel.signal }).catch(() => {});
    const task = await spade.hear();
    if (text) makeReply(spade, task, text);
    else cancel.abort();
    await first;
    if (!text) await spade.bus("cancel");
    me.request(lead.jid, "two", { thread: "t" }).catch(() => {});
    expect(formOf(await spade.hear())._thread_node === formOf(task)._thread_node).toBe(same);
  });
});
