import { join } from "node:path";
import { deferred, ThreadbusError } from "@threadbus/core";
import { expect, test } from "vitest";
import { scratch } from "../../../../test/scratch.ts";
import { startSite } from "../../test/site.ts";

const agent = "bot@localhost";
const ended = async (tab, asked) =>
  (await tab.event("exchange", ({ exchange }) => exchange.asked === asked && exchange.state !== "waiting")).exchange;

test("an answer streams with its tools, a new attempt voids the text, and the reply brings the sources", async () => {
  const site = await startSite();
  const finish = deferred();
  await site.agent("bot", async (_, turn) => {
    turn.progress({ tool: "search", call: "1", state: "running" });
    turn.stream("Wrong start");
    turn.restartStream();
    turn.progress({ tool: "search", call: "1", state: "done" });
    turn.progress("of no known shape");
    turn.stream("Five ");
    turn.stream("days");
    await finish.promise;
    return { body: "Five days.", data: { sources: [{ uri: "faq.md", content: "Text" }, { title: 7 }, "junk"] } };
  });
  const ada = await site.tab("ada");
  const chat = await ada.call("say", { agent, text: "How long?" });
  expect(await ada.event("text", ({ text }) => text === "days")).toMatchObject({ chat: chat.id, at: 5 });
  const soFar = { state: "waiting", text: "Five days", tools: [{ name: "search", state: "done" }] };
  expect((await ada.call("exchanges", { chat: chat.id })).items).toMatchObject([soFar]);
  await expect(ada.call("say", { agent, chat: chat.id, text: "Well?" })).rejects.toThrow("waiting for an answer");
  finish.resolve();
  const sources = [{ title: "faq.md", excerpt: "Text" }, { title: "Untitled" }];
  expect(await ended(ada, "How long?")).toMatchObject({ state: "answered", text: "Five days.", sources });
});

test("a chat is one thread, which another person can neither read nor join", async () => {
  const site = await startSite({ store: join(scratch(), "console.db") });
  await site.agent("bot", (message) => message.conversation);
  const [ada, bob] = [await site.tab("ada"), await site.tab("bob")];
  const { id } = await ada.call("say", { agent, text: "one" });
  await ended(ada, "one");
  await ada.call("say", { agent, chat: id, text: "two" });
  expect((await ended(ada, "two")).text).toBe((await ended(ada, "one")).text);
  await expect(bob.call("exchanges", { chat: id })).rejects.toThrow("deleted");
  await expect(bob.call("say", { agent, chat: id, text: "three" })).rejects.toThrow("deleted");
  await bob.call("removeChat", { chat: id });
  expect((await ada.call("exchanges", { chat: id })).items.map(({ asked }) => asked)).toEqual(["two", "one"]);
});

test("stopping cancels the agent's turn and keeps the text so far", async () => {
  const site = await startSite();
  const cancelled = deferred();
  await site.agent("bot", (_, turn) => {
    turn.stream("Once upon");
    turn.signal.addEventListener("abort", () => cancelled.resolve(turn.signal.reason.code));
    return cancelled.promise;
  });
  const ada = await site.tab("ada");
  const { id } = await ada.call("say", { agent, text: "A story" });
  await ada.event("text");
  await ada.call("stop", { chat: id });
  expect(await cancelled.promise).toBe("cancelled");
  expect(await ended(ada, "A story")).toMatchObject({ state: "stopped", text: "Once upon" });
});

test("an agent's failure, and an agent that does not exist, show as errors", async () => {
  const site = await startSite();
  await site.agent("bot", () => Promise.reject(new ThreadbusError("provider_failed", "The model is down.")));
  const ada = await site.tab("ada");
  await ada.call("say", { agent, text: "one" });
  await ada.call("say", { agent: "nobody@localhost", text: "two" });
  expect(await ended(ada, "one")).toMatchObject({ state: "failed", error: "The model is down." });
  expect((await ended(ada, "two")).error).toMatch(/no agent at nobody@localhost/);
});

test("an answer given while the console is down is collected afterwards, without asking again", async () => {
  const site = await startSite({ store: join(scratch(), "console.db") });
  const finish = deferred();
  let runs = 0;
  await site.agent("bot", () => {
    const run = ++runs;
    return finish.promise.then(() => `run ${run}`);
  });
  const ada = await site.tab("ada");
  const gone = await ada.call("say", { agent: "nobody@localhost", text: "To be deleted" });
  await ada.call("removeChat", { chat: gone.id });
  const { id } = await ada.call("say", { agent, text: "Slow" });
  await expect.poll(() => runs).toBe(1);
  await site.restart();
  finish.resolve();
  const back = await site.tab("ada");
  expect(back.hello.chats.map(({ title }) => title)).toEqual(["Slow"]);
  const exchanges = async () => (await back.call("exchanges", { chat: id })).items;
  await expect.poll(exchanges, { interval: 100 }).toMatchObject([{ asked: "Slow", state: "answered", text: "run 1" }]);
  expect(runs).toBe(1);
});

test("what an agent sends unasked is kept as a chat", async () => {
  const site = await startSite();
  const [bot, ada] = [await site.agent("bot"), await site.tab("ada")];
  await bot.send("ada@localhost", "The report is ready.");
  const { chat } = await ada.event("chat");
  expect(chat.agent).toBe(agent);
  expect((await ada.call("exchanges", { chat: chat.id })).items).toMatchObject([{ text: "The report is ready." }]);
});
