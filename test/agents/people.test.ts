import { join } from "node:path";
import { HumanInTheLoopTool, KnowledgeBase, LLMAgent, LLMTool, RetrievalAgent, RetrievalTool } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "../scratch.ts";
import { deferred, formOf, useTeam } from "../team.ts";

const team = useTeam();
/** A model that makes the calls listed in the user's message, and then recites their results. */
const obedient = ({ messages }) => {
  const results = messages.slice(messages.findLastIndex(({ role }) => role !== "tool") + 1);
  return results.length > 0
    ? results.map(({ content }) => content).join("|")
    : { toolCalls: JSON.parse(messages.at(-1).content) };
};
const calls = (name, ...all) => JSON.stringify(all.map((args) => ({ name, arguments: args })));
const ask = (...questions) => calls("ask_human_expert", ...questions);
const codeOf = (stanza) => formOf(stanza).query_id;

async function desk(options, settings) {
  const agent = await team.llm("desk", obedient, { tools: [new HumanInTheLoopTool(options)], ...settings });
  const me = await team.start("me");
  return { agent, me, run: async (text) => (await me.request(agent.jid, text)).body };
}

/** Approves the agent's subscription, and waits until the agent has seen the person. */
async function share(person, agent) {
  await person.next((stanza) => stanza.attrs.type === "subscribe");
  person.send(`<presence to='${agent.jid}' type='subscribed'/>`);
  await expect.poll(() => Object.keys(agent.presence.contact(person.bare).resources)).toHaveLength(1);
}

describe("one expert", () => {
  test("is asked in SPADE-LLM's layout, and two answers in reverse order reach their own calls", async () => {
    const expert = await team.app("expert");
    const { agent, run } = await desk({ humanExpertJid: expert.bare });
    const reply = run(ask({ question: "First?", context: "v2" }, { question: "Second?" }));
    const [first, second] = [await expert.hear(), await expert.hear()];
    expect(first.getChildText("body")).toMatch(/^\[Query \w{5}\] First\?\n\nContext: v2\n\n\(Please reply/);
    expect(formOf(first)).toEqual({
      type: "human_query",
      query_id: codeOf(first),
      _thread_node: first.getChildText("thread"),
    });
    expert.say(agent.jid, `${codeOf(second)} two`);
    expert.say(agent.jid, `${codeOf(first)} one`);
    expect(await reply).toBe("one|two");
  });

  test("who is a program may begin with the code, as the question says", async () => {
    const expert = await team.start("expert");
    expert.onRequest(({ metadata }) => `${metadata.query_id} 2`);
    const { run } = await desk({ humanExpertJid: expert.jid });
    expect(await run(ask({ question: "Which?", choices: ["Red", "Blue"] }))).toBe("Blue");
  });

  test("may quote the question above the answer, as chat apps do", async () => {
    const expert = await team.app("expert");
    const { agent, run } = await desk({ humanExpertJid: expert.bare });
    const reply = run(ask({ question: "Which?", choices: ["Red", "Blue"] }, { question: "What to write?" }));
    const quoted = async () => (await expert.hearText()).replace(/^/gm, "> ");
    const [choice, text] = [await quoted(), await quoted()];
    expert.say(agent.jid, `${text}\n\n> To be, or not.`);
    expert.say(agent.jid, `${choice}\n2`);
    expect(await reply).toBe("Blue|> To be, or not.");
  });

  test("who answers in a chat app and then in a console is told that the second answer was not used", async () => {
    const expert = await team.app("expert");
    const { agent, run } = await desk({ humanExpertJid: expert.bare });
    const reply = run(ask({ question: "Where?" }));
    const question = await expert.hear();
    expert.say(agent.jid, "On the phone.");
    expect(await reply).toBe("On the phone.");
    const exact = `<bus xmlns='urn:threadbus:1' kind='reply' ref='${question.attrs.id}'/>`;
    expert.say(agent.jid, "At the desk.", `${question.getChild("thread")}${exact}`);
    expect(await expert.hearText()).toMatch(/your answer was not used/);
  });

  test("who is silent is reported to the model, and recorded", async () => {
    const expert = await team.app("expert");
    const { agent, run } = await desk({ humanExpertJid: expert.bare, timeoutMs: 300 });
    expect(await run(ask({ question: "Anyone?" }))).toMatch(/No expert answered in time/);
    const [decision] = await agent.listDecisions();
    expect([decision.question.question, decision.by]).toEqual(["Anyone?", undefined]);
  });

  test.for([
    [{ choices: ["Red", "Blue"] }, ["2"], "Blue"],
    [{ choices: ["Red", "Blue"] }, ["green", "red"], "Red"],
    [{ draft: "Dear customer" }, ["ok"], "Dear customer"],
    [{ draft: "Dear customer" }, ["Hello there"], "Hello there"],
    [{ confirm: true }, ["yes, but only half", "No, too much"], "Rejected. too much"],
    [{ confirm: true }, ["Approve"], "Approved."],
  ])("answers %o with %o", async ([kind, answers, expected]) => {
    const expert = await team.app("expert");
    const { agent, run } = await desk({ humanExpertJid: expert.bare });
    const reply = run(ask({ question: "Which?", ...kind }));
    for (const answer of answers) expert.say(agent.jid, `${codeOf(await expert.hear())} ${answer}`);
    expect(await reply).toBe(expected);
  });
});

describe("a pool", () => {
  test("asks all who are present; the first answer wins, and the others see it withdrawn", async () => {
    const [ann, bob, away] = [await team.app("ann"), await team.app("bob"), await team.account("away")];
    const { agent, me, run } = await desk({ experts: [ann.bare, bob.bare, away.jid] });
    for (const person of [ann, bob]) await share(person, agent);
    const reply = run(ask({ question: "Ship it?" }));
    await Promise.all([ann.hear(), bob.hear()]);
    bob.say(agent.jid, "Ship it.");
    expect(await reply).toBe("Ship it.");
    expect(await ann.hearText()).toMatch(/withdrawn/);
    ann.say(agent.jid, "Do not.");
    expect(await ann.hearText()).toMatch(/withdrawn, so your answer was not used/);
    expect(await (await team.app(away)).unheard()).toEqual([]);
    expect(await agent.listDecisions()).toMatchObject([{ by: bob.bare, answer: { text: "Ship it." }, user: me.jid }]);
  });

  test("asks by skill first, escalates after a delay, and waits for one who is absent", async () => {
    const [lawyer, other, absent] = [await team.app("lawyer"), await team.app("other"), await team.account("absent")];
    const experts = [{ jid: lawyer.bare, skills: ["law"] }, other.bare, absent.jid];
    const { agent, run } = await desk({ experts, escalateAfterMs: 400 });
    for (const person of [lawyer, other]) await share(person, agent);
    const reply = run(ask({ question: "Is it legal?", skill: "law" }));
    await other.hear();
    const sent = agent.traces.list({ direction: "sent" });
    expect(sent.map(({ peer }) => peer)).toEqual([lawyer.bare, other.bare, absent.jid]);
    const returned = await team.app(absent);
    expect(await returned.hearText()).toContain("Is it legal?");
    returned.say(agent.jid, "It is.");
    expect(await reply).toBe("It is.");
    expect(sent[1].at - (await agent.listDecisions())[0].askedAt).toBeGreaterThan(390);
  });

  test("tells the second of two who answered before it could withdraw the question", async () => {
    const [ann, bob, me] = [await team.app("ann"), await team.app("bob"), await team.start("me")];
    const agent = await team.llm("desk", obedient, {
      tools: [new HumanInTheLoopTool({ experts: [ann.bare, bob.bare] })],
    });
    const reply = me.request(agent.jid, ask({ question: "Ship it?" }));
    const questions = [await ann.hear(), await bob.hear()];
    await agent.stop();
    for (const person of [ann, bob]) {
      person.say(agent.jid, person.bare);
      await person.drain();
    }
    await agent.start();
    const { body } = await reply;
    const [winner, loser] = body === ann.bare ? [ann, bob] : [bob, ann];
    const notice = await loser.hear();
    expect(notice.getChildText("body")).toMatch(/not used|withdrawn/);
    expect(questions.map((question) => question.getChildText("thread"))).toContain(notice.getChildText("thread"));
    expect(await winner.unheard()).toEqual([]);
  });

  test.for(["runs", "is stopped"])("puts no question to anyone new when time runs out while it %s", async (how) => {
    const [lawyer, other] = [await team.app("lawyer"), await team.app("other")];
    const experts = [{ jid: lawyer.bare, skills: ["law"] }, other.bare];
    const { agent, run } = await desk({ experts, timeoutMs: 1000, escalateAfterMs: 60_000 });
    const reply = run(ask({ question: "Is it legal?", skill: "law" }));
    const deadline = Date.parse((await lawyer.hear()).getChild("bus").attrs.deadline);
    if (how === "is stopped") {
      await agent.stop();
      await expect.poll(Date.now).toBeGreaterThan(deadline);
      await agent.start();
    }
    expect(await reply).toMatch(/No expert answered in time/);
    expect(await other.unheard()).toEqual([]);
  });

  test("turns to the others at once when the first has no account", async () => {
    const other = await team.app("other");
    const { agent, run } = await desk({ experts: [{ jid: "nobody@localhost", skills: ["law"] }, other.bare] });
    const reply = run(ask({ question: "Is it legal?", skill: "law" }));
    await other.hear();
    other.say(agent.jid, "It is.");
    expect(await reply).toBe("It is.");
  });
});

describe("a tool that needs approval", () => {
  async function bank(settings) {
    const [boss, me, account, paid] = [await team.app("boss"), await team.start("me"), await team.account("bank"), []];
    const pay = new LLMTool({
      name: "pay",
      parameters: { type: "object", properties: { euros: { type: "number" } }, required: ["euros"] },
      needsApproval: ({ euros }) => euros > 100,
      func: ({ euros }) => paid.push(euros) && `paid ${euros}`,
    });
    const start = () => team.llm(account, obedient, { tools: [pay], approvers: [boss.bare], ...settings });
    const run = async (euros) => (await me.request(account.jid, calls("pay", { euros }))).body;
    const decide = async (text) => boss.say(account.jid, `${codeOf(await boss.hear())} ${text}`);
    return { boss, agent: await start(), start, paid, run, decide };
  }

  test("runs only after a yes to exactly its arguments, and who decided is listed", async () => {
    const { boss, agent, paid, run } = await bank();
    expect(await run(50)).toBe("paid 50");
    expect(await run("much")).toMatch(/do not fit the schema/);
    const reply = run(500);
    const question = await boss.hear();
    expect(question.getChildText("body")).toContain('"euros": 500');
    boss.say(agent.jid, "yes");
    expect(await boss.hearText()).toMatch(/its code/);
    expect(paid).toEqual([50]);
    boss.say(agent.jid, `${codeOf(question)} yes`);
    expect(await reply).toBe("paid 500");
    const [decision] = await agent.listDecisions();
    expect(decision).toMatchObject({
      by: boss.bare,
      question: { tool: "pay", arguments: { euros: 500 } },
      answer: { approved: true },
    });
    expect(await agent.listDecisions({ after: decision.id })).toEqual([]);
    expect(await agent.listDecisions({ since: decision.askedAt })).toEqual([decision]);
    expect(await agent.listDecisions({ since: new Date(decision.askedAt).toISOString() })).toEqual([decision]);
    await expect(agent.listDecisions({ since: "last week" })).rejects.toMatchObject({ code: "invalid_input" });
  });

  test.for([
    ["reject over budget", /not approved.*rejected it\. over budget/, []],
    ['{"euros": 200}', /changed the arguments to \{"euros":200\}\.\npaid 200/, [200]],
    ['{"euros": "all"}', /do not fit the schema/, []],
  ])("answered with %s tells the model so", async ([answer, told, effects]) => {
    const { paid, run, decide } = await bank();
    const [reply] = await Promise.all([run(500), decide(answer)]);
    expect(reply).toMatch(told);
    expect(paid).toEqual(effects);
  });

  test("spells out the characters in its arguments that a chat app would hide", async () => {
    const [boss, me] = [await team.app("boss"), await team.start("me")];
    const tools = [{ name: "mail", parameters: { type: "object" }, needsApproval: true, func: ({ to }) => to }];
    const agent = await team.llm("mailer", obedient, { tools, approvers: [boss.bare] });
    const to = "ann\u202e\u200b\u{e0041}@é.test";
    const reply = me.request(agent.jid, calls("mail", { to }));
    const question = await boss.hear();
    const [shown] = /\{.*\}/s.exec(question.getChildText("body"));
    expect(shown).toContain(String.raw`ann\u202e\u200b\udb40\udc41@`);
    boss.say(agent.jid, `${codeOf(question)} ${shown}`);
    expect((await reply).body).toContain(to);
  });

  test("takes silence for a refusal", async () => {
    const { paid, run } = await bank({ approvalTimeoutMs: 300 });
    expect(await run(500)).toMatch(/not approved.*Nobody answered/);
    expect(paid).toEqual([]);
  });

  test("runs once, with no second question, when it is approved while the agent is down", async () => {
    const { boss, agent, start, paid, run } = await bank({ store: join(scratch(), "bank.db") });
    const reply = run(500);
    const question = await boss.hear();
    await agent.stop();
    boss.say(agent.jid, `${codeOf(question)} approve`);
    await boss.drain();
    await start();
    expect([await reply, paid, await boss.unheard()]).toEqual(["paid 500", [500], []]);
  });

  test("is refused at once by an agent that has nobody to ask", async () => {
    const options = { ...(await team.account("bank")), provider: new ScriptedProvider([]) };
    expect(() => new LLMAgent({ ...options, tools: [{ name: "pay", needsApproval: true, func() {} }] })).toThrow(
      /`approvers`/,
    );
  });
});

describe("a remembered answer", () => {
  async function library(mayWrite) {
    const knowledge = await KnowledgeBase.open({});
    onTestFinished(() => knowledge.close());
    const [expert, me, account] = [await team.app("expert"), await team.start("me"), await team.account("desk")];
    const admin = await team.start("admin");
    const docs = await team.start(
      "docs",
      { retriever: knowledge, writers: mayWrite ? [account.jid, admin.jid] : [] },
      RetrievalAgent,
    );
    const tools = [
      new RetrievalTool({ retrievalAgentJid: docs.jid }),
      new HumanInTheLoopTool({ humanExpertJid: expert.bare, rememberIn: docs.jid }),
    ];
    const agent = await team.llm(account, obedient, { tools });
    const answer = async (text) => {
      const reply = me.request(agent.jid, ask({ question: "Do we ship to Iceland?" }));
      await expert.hear();
      expert.say(agent.jid, text);
      return (await reply).body;
    };
    const search = async () =>
      (await me.request(agent.jid, calls("retrieve_documents", { query: "shipping to Iceland" }))).data.sources;
    return { expert, me, admin, docs, agent, answer, search };
  }

  test("is found next time with its author and date, until a writer removes it", async () => {
    const { expert, me, admin, docs, answer, search } = await library(true);
    await answer("Not marked.");
    expect(await search()).toEqual([]);
    expect(await answer("Yes, by air. #remember")).toBe("Yes, by air.");
    const [entry] = await search();
    expect(entry).toMatchObject({
      content: "Yes, by air.",
      metadata: { author: expert.bare, date: expect.stringMatching(/^\d{4}-/) },
    });
    const forget = (who) => who.request(docs.jid, entry.id, { metadata: { message_type: "knowledge_forget" } });
    await expect(forget(me)).rejects.toMatchObject({ code: "forbidden" });
    await forget(admin);
    expect(await search()).toEqual([]);
  });

  test("is not kept for a sender who may not write, and the answer still stands", async () => {
    const { agent, answer, search } = await library(false);
    const reported = deferred();
    agent.on("error", reported.resolve);
    expect(await answer("Yes, by air. #remember")).toBe("Yes, by air.");
    expect((await reported.promise).message).toMatch(/not remembered.*`writers`/);
    expect(await search()).toEqual([]);
  });
});
