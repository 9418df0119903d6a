import { describe, expect, test } from "vitest";
import { formOf, spadeForm, useTeam } from "../team.ts";

const team = useTeam();

/** An agent that takes requests, and a person whom it asks. */
async function desk() {
  const agent = await team.answering("desk", ({ body }) => `new request: ${body}`);
  const person = await team.app("person");
  const ask = async (text, options) => {
    const answer = agent.request(person.bare, text, { question: true, ...options }).then(
      ({ body }) => body,
      (error) => error.code,
    );
    const stanza = await person.hear();
    return { answer, stanza, code: formOf(stanza).query_id, thread: stanza.getChildText("thread") };
  };
  const tell = (text, extra) => {
    person.say(agent.jid, text, extra);
    return person.hearText();
  };
  return { agent, person, ask, tell };
}

describe("a person in a chat app", () => {
  test("gets an answer to a plain message, in legal XML and cut to the stanza limit", async () => {
    const agent = await team.answering("agent", ({ body }) => (body === "long" ? "😀".repeat(500_000) : "a\x1bb\r\n"));
    const person = await team.app("person");
    person.say(agent.jid, "odd");
    expect(await person.hearText()).toBe("a\ufffdb\n");
    person.say(agent.jid, "long");
    expect(await person.hearText()).toMatch(/^😀{20000,}.?\n\[cut: \d+ more characters\]$/u);
    expect(agent.status).toBe("online");
  });

  test("answers the sole open question with any message, also on a thread of their own", async () => {
    const { agent, person, ask } = await desk();
    const { answer } = await ask("Ship it?");
    person.say(agent.jid, "Yes", "<thread>their-own</thread>");
    expect(await answer).toBe("Yes");
  });

  test("answers several in any order by code, thread or quote, and is asked for the code otherwise", async () => {
    const { agent, person, ask, tell } = await desk();
    const [one, two, three, four] = [await ask("One?"), await ask("Two?"), await ask("Three?"), await ask("Four?")];
    expect(await tell("Yes")).toMatch(new RegExp(`code[^]*${one.code}\\] One\\?[^]*${two.code}\\] Two\\?`));
    const quote = `<reply xmlns='urn:xmpp:reply:0' id='${four.stanza.attrs.id}'/>
      <fallback xmlns='urn:xmpp:fallback:0' for='urn:xmpp:reply:0'><body start='0' end='8'/></fallback>`;
    person.say(agent.jid, "> Four😀\nfourth", quote);
    person.say(agent.jid, "third", `<thread>${three.thread}</thread>`);
    person.say(agent.jid, `#${two.code.toUpperCase()}: second`, `<thread>${one.thread}</thread>`);
    person.send(`<message type='chat' to='${agent.jid}' thread='${one.code}'><body>first</body></message>`);
    expect(await Promise.all([one, two, three, four].map(({ answer }) => answer))).toEqual([
      "first",
      "second",
      "third",
      "fourth",
    ]);
    expect(await tell(`${two.code} again`)).toMatch(/answered already/);
  });

  test("must name a question that needs its code, even when it is the only one", async () => {
    const { agent, person, ask, tell } = await desk();
    const { answer, code } = await ask("Wire the money?", { question: { needsCode: true } });
    expect(await tell("yes")).toContain(code);
    expect(await tell(code)).toMatch(/Write your answer/);
    person.say(agent.jid, `${code} yes`);
    expect(await answer).toBe("yes");
  });

  test("is told when an answer is late, and their next message is a new request", async () => {
    const { ask, tell } = await desk();
    expect(await (await ask("Quick?", { timeoutMs: 700 })).answer).toBe("timeout");
    expect(await tell("Sorry, yes")).toMatch(/expired/);
    expect(await tell("Hello")).toBe("new request: Hello");
  });

  test("is asked for the code soon after another question lapsed", async () => {
    const { agent, person, ask, tell } = await desk();
    const lapsed = await ask("Old?", { timeoutMs: 700 });
    await lapsed.answer;
    const { answer, code } = await ask("New?");
    expect(await tell("meant for the old one")).toContain(code);
    expect(await tell(`${lapsed.code} late`)).toMatch(/expired/);
    person.say(agent.jid, `${code} for the new one`);
    expect(await answer).toBe("for the new one");
  });

  test("cannot answer another person's question by writing on its thread", async () => {
    const { agent, person, ask } = await desk();
    const { answer, thread, code } = await ask("Ship it?");
    const other = await team.app("other");
    other.say(agent.jid, `${code} no`, `<thread>${thread}</thread>`);
    expect(await other.hearText()).toBe(`new request: ${code} no`);
    person.say(agent.jid, "yes");
    expect(await answer).toBe("yes");
  });

  test("is answered once when the server hands a stored message back after a reconnection", async () => {
    const { agent, person, tell } = await desk();
    person.say(agent.jid, "once", "", "same-id");
    await person.hear();
    await agent.stop();
    await agent.start();
    person.say(agent.jid, "once", `<delay xmlns='urn:xmpp:delay' stamp='${new Date().toISOString()}'/>`, "same-id");
    expect(await tell("next")).toBe("new request: next");
  });
});

describe("a SPADE agent", () => {
  test("is sent the thread and metadata in its form, and answers on the thread", async () => {
    const [me, spade] = [await team.start("me"), await team.app("spade")];
    const reply = me.request(spade.bare, "hello", { thread: "t", metadata: { topic: "a<b" } });
    const stanza = await spade.hear();
    expect(formOf(stanza)).toEqual({ message_type: "llm", topic: "a<b", _thread_node: "t" });
    spade.say(stanza.attrs.from, "hi", spadeForm({ message_type: "llm", _thread_node: "t" }));
    expect(await reply).toMatchObject({ body: "hi", origin: "spade", thread: "t", metadata: { message_type: "llm" } });
  });

  test("gets a tagged reply to each request, although its stanza ids repeat", async () => {
    let runs = 0;
    const [agent, spade] = [await team.answering("agent", () => `run ${++runs}`), await team.app("spade")];
    for (const expected of ["run 1", "run 2"]) {
      spade.say(agent.jid, "same", spadeForm({ message_type: "llm", _thread_node: "t" }), "same-id");
      const reply = await spade.hear();
      expect([reply.getChildText("body"), formOf(reply)]).toEqual([
        expected,
        { message_type: "llm", threadbus_sent_as: "answer", _thread_node: "t" },
      ]);
    }
  });

  test("that answers late starts no turn", async () => {
    const [agent, spade] = [await team.answering("agent", ({ body }) => `turn: ${body}`), await team.app("spade")];
    await expect(agent.request(spade.bare, "hello", { thread: "t", timeoutMs: 500 })).rejects.toMatchObject({
      code: "timeout",
    });
    await spade.hear();
    spade.say(agent.jid, "late", spadeForm({ message_type: "llm", _thread_node: "t" }));
    spade.say(agent.jid, "fresh", spadeForm({ message_type: "llm", _thread_node: "other" }));
    expect(await spade.hearText()).toBe("turn: fresh");
  });

  test("that answers every answer is cut off with a notice that it ignores", async () => {
    const [agent, spade] = [
      await team.answering("agent", () => "and you?", { maxSpadeExchanges: 3 }),
      await team.app("spade"),
    ];
    let exchanges = 0;
    for (let tagged = true; tagged && exchanges < 10; exchanges++) {
      spade.say(agent.jid, "fine", spadeForm({ message_type: "llm", _thread_node: "t" }));
      tagged = formOf(await spade.hear()).message_type === "llm";
    }
    expect(exchanges).toBe(4);
  });

  test("gets no answer to a threadless search that it has given up on", async () => {
    const [agent, spade] = [await team.answering("agent", ({ body }) => body), await team.app("spade")];
    const held = `<delay xmlns='urn:xmpp:delay' stamp='${new Date(Date.now() - 31_000).toISOString()}'/>`;
    spade.say(agent.jid, "stale", spadeForm({ message_type: "retrieval" }) + held);
    spade.say(agent.jid, "fresh", spadeForm({ message_type: "retrieval" }));
    expect(await spade.hearText()).toBe("fresh");
  });
});
