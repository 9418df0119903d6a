import { expect, test } from "vitest";
import { startSite } from "../../test/site.ts";

const operators = ["ada@localhost"];

test("an operator gets each agent's report or the reason for none, and a timeline across agents", async () => {
  const agents = ["bot", "helper", "private", "absent"].map((name) => `${name}@localhost`);
  const site = await startSite({ agents, operators });
  const bot = await site.agent("bot", () => bot.request("helper@localhost", "help"), { operators });
  await site.agent("helper", () => "done", { operators });
  await site.agent("private");
  const ada = await site.tab("ada");
  await ada.call("say", { agent: "bot@localhost", text: "go" });
  await ada.event("exchange", ({ exchange }) => exchange.state === "answered");

  const members = await ada.call("team");
  expect(members.map(({ report, code }) => report?.jid ?? code)).toEqual([
    ...agents.slice(0, 2),
    "forbidden",
    "unreachable",
  ]);
  const spans = await ada.call("timeline", { trace: members[0].report.spans[0].trace });
  expect(spans.map(({ agent, kind }) => `${agent} ${kind}`)).toEqual([
    "bot@localhost turn",
    "bot@localhost request",
    "helper@localhost turn",
  ]);
});

test("anyone else sees an agent's presence and description, and nothing more", async () => {
  const site = await startSite({ operators });
  const bot = await site.agent("bot", undefined, { operators: ["*"], description: "Helps" });
  const bob = await site.tab("bob");
  expect(bob.hello.operator).toBe(false);
  await expect(bob.call("team")).rejects.toThrow("not among the console's operators");
  await expect(bob.call("timeline", { trace: "any" })).rejects.toThrow("not among the console's operators");
  const peer = () => bob.events.findLast(({ status }) => status).status.peers[0];
  await expect.poll(peer).toEqual({ jid: "bot@localhost", presence: "online", description: "Helps" });
  await bot.stop();
  await expect.poll(peer).toMatchObject({ presence: "offline" });
});
