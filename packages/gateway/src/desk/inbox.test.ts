import { join } from "node:path";
import { HumanInTheLoopTool, LLMAgent } from "@threadbus/agents";
import { ScriptedProvider } from "@threadbus/llm";
import { expect, onTestFinished, test } from "vitest";
import { relayed } from "../../../../test/relay.ts";
import { scratch } from "../../../../test/scratch.ts";
import { login } from "../../../server/test/client.ts";
import { ask, openTab, startSite } from "../../test/site.ts";

const opened = async (tab, text) => (await tab.event("opened", ({ card }) => card.question.question === text)).card;

async function setUp(options) {
  const site = await startSite(options);
  return { site, bot: await site.agent("bot"), ada: await site.tab("ada") };
}

test("two questions that are answered in reverse order each get their own answer", async () => {
  const { bot, ada } = await setUp();
  const replies = [ask(bot, "ada", "First?"), ask(bot, "ada", "Second?")];
  const [first, second] = [await opened(ada, "First?"), await opened(ada, "Second?")];
  expect(first).toMatchObject({ chain: ["bot@localhost"], code: expect.stringMatching(/^\w{5}$/) });
  await ada.call("answer", { id: second.id, answer: { text: "two \u0000 🧵" } });
  await ada.call("answer", { id: first.id, answer: { text: "one" } });
  expect((await Promise.all(replies)).map(({ body }) => body)).toEqual(["one", "two \u0000 🧵"]);
});

test("a second tab has exactly the open questions, and of two answers at once one is taken", async () => {
  const { site, bot, ada } = await setUp();
  const reply = ask(bot, "ada", "Open?");
  ask(bot, "ada", "Done?");
  await ada.call("answer", { id: (await opened(ada, "Done?")).id, answer: { text: "yes" } });
  const card = await opened(ada, "Open?");
  const other = await openTab(site.web, ada.cookie);
  expect((await other.event("hello")).cards).toEqual([card]);
  const answer = (tab, text) => tab.call("answer", { id: card.id, answer: { text } }).then(() => text);
  const outcomes = await Promise.allSettled([answer(ada, "left"), answer(other, "right")]);
  expect(outcomes.flatMap(({ value }) => value ?? [])).toEqual([(await reply).body]);
  expect(outcomes.find(({ reason }) => reason).reason.message).toMatch(/no longer open/);
});

test("nobody sees or answers another person's question", async () => {
  const { site, bot, ada } = await setUp({ store: join(scratch(), "console.db") });
  const bob = await site.tab("bob");
  const reply = ask(bot, "ada", "Private?");
  const { id } = await opened(ada, "Private?");
  await expect(bob.call("answer", { id, answer: { text: "from Bob" } })).rejects.toThrow("no longer open");
  await ada.call("answer", { id, answer: { text: "from Ada" } });
  expect((await reply).body).toBe("from Ada");
  expect((await bob.call("history")).items).toEqual([]);
  expect(JSON.stringify(bob.events)).not.toContain("Private?");
});

test("a withdrawn and an expired question leave the inbox, and a late answer is refused", async () => {
  const { bot, ada } = await setUp();
  const withdraw = new AbortController();
  ask(bot, "ada", "Withdrawn?", { signal: withdraw.signal });
  const { id } = await opened(ada, "Withdrawn?");
  withdraw.abort();
  expect((await ada.event("closed")).card).toMatchObject({ id, outcome: "withdrawn" });
  await expect(ada.call("answer", { id, answer: { text: "late" } })).rejects.toThrow("your answer was not used");
  ask(bot, "ada", "Expired?", { timeoutMs: 1500 });
  await ada.event("closed", ({ card }) => card.id !== id);
  expect((await ada.call("history")).items.map(({ outcome }) => outcome)).toEqual(["expired", "withdrawn"]);
});

test("an answer that crosses the withdrawal of its question shows as unused", async () => {
  const site = await startSite();
  const relay = await relayed(await site.server.account("bot"));
  const [bot, ada] = [await site.agent("bot", undefined, relay.account), await site.tab("ada")];
  const withdraw = new AbortController();
  const reply = ask(bot, "ada", "In time?", { signal: withdraw.signal });
  const { id } = await opened(ada, "In time?");
  await expect.poll(() => bot.knowsAsThreadbus("ada@localhost")).toBe(true);
  relay.stall();
  await ada.call("answer", { id, answer: { text: "Just." } });
  withdraw.abort();
  await reply;
  relay.cut();
  const { card } = await ada.event("closed", ({ card }) => card.outcome === "unused");
  expect(card).toMatchObject({ id, answer: { text: "Just." } });
  expect((await ada.call("history")).items).toEqual([card]);
});

test("of two experts who both answer before the agent hears either, the second is shown that it was not used", async () => {
  const site = await startSite();
  const tabs = { ada: await site.tab("ada"), bob: await site.tab("bob") };
  const asking = { toolCalls: [{ name: "ask_human_expert", arguments: { question: "Who?" } }] };
  const bot = new LLMAgent({
    ...(await site.server.account("bot")),
    provider: new ScriptedProvider([asking, ({ messages }) => messages.at(-1).content]),
    tools: [new HumanInTheLoopTool({ experts: ["ada@localhost", "bob@localhost"], escalateAfterMs: 1 })],
  });
  onTestFinished(() => bot.stop());
  await bot.start();
  const reply = (await site.agent("me")).request(bot.jid, "Ask them.");
  const cards = { ada: await opened(tabs.ada, "Who?"), bob: await opened(tabs.bob, "Who?") };
  await bot.stop();
  for (const text of ["ada", "bob"]) await tabs[text].call("answer", { id: cards[text].id, answer: { text } });
  await bot.start();
  const [winner, loser] = (await reply).body === "ada" ? [tabs.ada, tabs.bob] : [tabs.bob, tabs.ada];
  await loser.event("closed", ({ card }) => card.outcome === "unused");
  expect((await winner.call("history")).items).toMatchObject([{ outcome: "answered" }]);
});

test("a question that is answered in a chat app leaves the console", async () => {
  const { site, bot, ada } = await setUp();
  const phone = await login(await site.server.account("ada"));
  const reply = ask(bot, "ada", "Where?");
  const { id, code } = await opened(ada, "Where?");
  await expect.poll(() => bot.knowsAsThreadbus("ada@localhost")).toBe(true);
  phone.send(`<message type='chat' to='bot@localhost'><body>${code} on the phone</body></message>`);
  expect((await reply).body).toBe("on the phone");
  expect((await ada.event("closed")).card).toMatchObject({ id, outcome: "withdrawn" });
});

test("an answer must fit its question, which stays open until one does", async () => {
  const { bot, ada } = await setUp();
  const choice = ask(bot, "ada", { kind: "choice", question: "Which?", choices: ["red", "blue"] });
  const approval = ask(bot, "ada", { kind: "approval", question: "May I?", arguments: { amount: 80 } });
  ask(bot, "ada", "Why?");
  const answer = async (text, given) => ada.call("answer", { id: (await opened(ada, text)).id, answer: given });
  await expect(answer("Which?", { text: "green" })).rejects.toThrow("Pick one");
  await expect(answer("May I?", { text: "yes" })).rejects.toThrow("Approve or reject");
  await expect(answer("May I?", { text: "", approved: true, arguments: [1] })).rejects.toThrow("JSON object");
  await expect(answer("Why?", { text: " \n" })).rejects.toThrow("Write an answer");
  await answer("Which?", { text: "blue", remember: true });
  await answer("May I?", { text: "no", approved: false, arguments: { amount: 1 } });
  expect([(await choice).body, (await choice).data]).toEqual(["blue", { answer: {} }]);
  expect((await approval).data).toEqual({ answer: { approved: false } });
});

test("a question too long to read is refused to its asker", async () => {
  const { bot } = await setUp();
  expect(await ask(bot, "ada", "x".repeat(200_001))).toMatchObject({ code: "too_large" });
});

test("after a restart the inbox, the history and being away are as they were", async () => {
  const { site, bot, ada } = await setUp({ store: join(scratch(), "console.db") });
  const reply = ask(bot, "ada", "Open?");
  ask(bot, "ada", "Done?");
  await ada.call("answer", { id: (await opened(ada, "Done?")).id, answer: { text: "yes" } });
  const card = await opened(ada, "Open?");
  await ada.call("setAway", { away: true });
  await site.restart();

  const back = await site.tab("ada");
  const cards = () => back.events.flatMap((event) => event.cards ?? (event.type === "opened" ? event.card : []));
  await expect.poll(cards).toEqual([card]);
  expect(back.hello.status.away).toBe(true);
  expect((await back.call("history")).items).toMatchObject([{ outcome: "answered", answer: { text: "yes" } }]);
  await back.call("answer", { id: card.id, answer: { text: "still here" } });
  expect((await reply).body).toBe("still here");
});

test("the history comes in pages, newest first, with each question once", async () => {
  const { bot, ada } = await setUp();
  const texts = Array.from({ length: 60 }, (_, n) => `Question ${n}?`);
  for (const text of texts) ask(bot, "ada", text);
  await Promise.all(
    texts.map(async (text) => ada.call("answer", { id: (await opened(ada, text)).id, answer: { text } })),
  );
  const first = await ada.call("history");
  const second = await ada.call("history", { after: first.next });
  const all = [...first.items, ...second.items];
  expect([first.items.length, second.next]).toEqual([50, undefined]);
  expect(all.map(({ answer }) => answer.text).sort()).toEqual(texts.sort());
  expect(all).toEqual(all.toSorted((a, b) => b.closedAt - a.closedAt));
});

test("agents see a person as available, away, and offline once the last tab is gone", async () => {
  const { site, bot, ada } = await setUp();
  const shows = () => Object.values(bot.presence.contact("ada@localhost").resources).map(({ show }) => show ?? "here");
  bot.presence.watch("ada@localhost");
  await expect.poll(shows).toEqual(["here"]);
  await ada.call("setAway", { away: true });
  await expect.poll(shows).toEqual(["away"]);
  ada.socket.close();
  await expect.poll(shows).toEqual([]);
  ask(bot, "ada", "Asked meanwhile?");
  await opened(await openTab(site.web, ada.cookie), "Asked meanwhile?");
  await expect.poll(shows).toEqual(["away"]);
});
