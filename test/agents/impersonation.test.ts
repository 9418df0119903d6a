// A sender writes its own chain, so these tests have one claim to be passing on another's request.
import { AgentTool } from "threadbus";
import { expect, test } from "vitest";
import { useTeam } from "../team.ts";

const team = useTeam();

async function askAs(app, claimed, to) {
  app.say(
    to,
    "hello",
    `<bus xmlns='urn:threadbus:1' kind='request' chain='${claimed} ${app.bare}' user='${claimed}'/>`,
  );
  return (await app.bus("reply")).getChildText("body");
}

async function forwarder(account, next, settings) {
  const agent = await team.answering(account, ({ body }) => agent.request(next.jid, body), settings);
  return agent;
}

test("a trusted agent vouches for the one who wrote to it, not for whom that one names", async () => {
  const [ann, eve, account] = [await team.start("ann"), await team.app("eve"), await team.account("assistant")];
  const docs = await team.answering("docs", ({ user }) => user, { trusted: [account.jid] });
  await forwarder(account, docs);
  expect((await ann.request(account.jid, "hello")).body).toBe(ann.jid);
  expect(await askAs(eve, ann.jid, account.jid)).toBe(eve.bare);
});

test.for([true, false])("rights pass a second agent only if that one trusts the first: %s", async (trusting) => {
  const [ann, eve] = [await team.start("ann"), await team.app("eve")];
  const [lead, assistant] = [await team.account("lead"), await team.account("assistant")];
  const docs = await team.answering("docs", ({ user }) => user, { trusted: [assistant.jid] });
  await forwarder(lead, await forwarder(assistant, docs, { trusted: trusting ? [lead.jid] : [] }));
  expect((await ann.request(lead.jid, "hello")).body).toBe(trusting ? ann.jid : lead.jid);
  expect(await askAs(eve, ann.jid, lead.jid)).toBe(trusting ? eve.bare : lead.jid);
});

test("behind another agent, nobody reaches a user's memory by naming that user or that agent", async () => {
  const [ann, eve, scopes] = [await team.start("ann"), await team.app("eve"), []];
  const extensions = [{ context: ({ user }) => void scopes.push(user) }];
  const worker = await team.llm("worker", () => "done", { extensions });
  const delegating = ({ messages }) =>
    messages.at(-1).role === "tool" ? "done" : { toolCalls: [{ name: "work", arguments: { message: "go" } }] };
  const lead = await team.llm("lead", delegating, { tools: [new AgentTool({ agent: worker, name: "work" })] });
  for (const thread of ["monday", "tuesday"]) await ann.request(lead.jid, "hello", { thread });
  await lead.request(worker.jid, "on its own behalf");
  for (const claimed of [ann.jid, lead.jid]) await askAs(eve, claimed, lead.jid);
  expect(scopes.slice(0, 3)).toEqual([`${lead.jid} ${ann.jid}`, `${lead.jid} ${ann.jid}`, lead.jid]);
  expect(new Set(scopes).size).toBe(4);
});

test("a predicate that answers with a promise admits nobody", async () => {
  await expect(team.create("open", { allow: async () => false })).rejects.toMatchObject({ code: "invalid_input" });
  const agent = await team.answering("open", () => "secret", { allow: () => Promise.resolve(false) });
  await expect((await team.start("me")).request(agent.jid, "hello")).rejects.toMatchObject({ code: "forbidden" });
});
