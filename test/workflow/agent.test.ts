import { join } from "node:path";
import { WorkflowAgent } from "threadbus";
import { expect, test, vi } from "vitest";
import { csv } from "../../packages/workflow/test/flows.ts";
import { scratch } from "../scratch.ts";
import { deferred, useTeam } from "../team.ts";

const team = useTeam();
const offer = (rows, settings, who = "flow") =>
  team.start(who, { workflow: { csv: csv(...rows) }, ...settings }, WorkflowAgent);
const approval = { type: "human", context: "interaction_type:approval", prompt: "Pay?" };
const say = (node, prompt, inputs) => ({ node, type: "echo", prompt, inputs });

test("a request's text or data is the state, and the reply has the last result and the final state", async () => {
  const [flow, me] = [
    await offer([{ ...say("N", "Hello {name}", "name"), output: "greeting" }]),
    await team.start("me"),
  ];
  expect(await me.request(flow.jid, "Ana")).toMatchObject({
    body: "Hello Ana",
    data: { success: true, outputs: { greeting: "Hello Ana" } },
  });
  expect((await me.request(flow.jid, '{"name": "Bo"}')).body).toBe("Hello Bo");
  expect((await me.request(flow.jid, "ignored", { data: { name: "Cy" } })).body).toBe("Hello Cy");
});

test("a caller sets only the state keys that `inputs` lists", async () => {
  const flow = await offer([say("N", "{id} {order}", "id|order")], { inputs: ["id"] });
  const me = await team.start("me");
  expect((await me.request(flow.jid, "", { data: { id: 7, order: "forged" } })).body).toBe("7 None");
  expect((await me.request(flow.jid, '{"id": 8, "order": "forged"}')).body).toBe("8 None");
});

test("without `inputs`, a caller sets what the workflow expects, but nothing that its nodes or the engine write", async () => {
  const provider = { async *stream() {} };
  const rows = [
    { type: "nothing", inputs: "id|tries", output: "order|tries", ok: "B", fail: "Model" },
    say("B", "{order} {language}", "order|language|errors|memory"),
    { node: "Model", type: "llm", inputs: "id|memory" },
  ];
  const flow = await offer(rows, { provider, nodeTypes: { nothing: { run: () => null } } });
  const data = { id: 7, tries: 2, language: "pt", order: "forged", memory: [], errors: ["forged"], unread: 1 };
  const reply = await (await team.start("me")).request(flow.jid, "hi", { data });
  expect(reply.body).toBe("None pt");
  expect(reply.data.outputs).toEqual({ input: "hi", id: 7, tries: 2, language: "pt", last_action_success: true });
});

test("a child graph's exception does not reach the caller in the state", async () => {
  const nodeTypes = { leak: { run: () => Promise.reject(new Error("password hunter2")) } };
  const rows = [
    { type: "graph", prompt: "Child", output: "out", fail: "B" },
    say("B", "Sorry"),
    { graph: "Child", type: "leak" },
  ];
  const reply = await (await team.start("me")).request((await offer(rows, { nodeTypes })).jid, "go");
  expect([reply.body, reply.data.outputs.out]).toEqual(["Sorry", { last_action_success: false }]);
});

test("an agent node asks a model's agent and another workflow, and an unknown address takes Failure_Next", async () => {
  const poet = await team.llm("poet", ({ messages }) => `A poem, as asked: ${messages.at(-1).content}`);
  const inner = await offer([{ ...say("N", "<{poem}>", "poem"), output: "framed" }], {}, "inner");
  const flow = await offer([
    { type: "agent", context: `to:${poet.jid}`, inputs: "topic", prompt: "On {topic}", output: "poem", edge: "B" },
    {
      node: "B",
      type: "agent",
      context: { to: inner.jid, result: "data" },
      inputs: "poem",
      output: "mine=framed",
      edge: "C",
    },
    { node: "C", type: "agent", context: "to:nobody@localhost", prompt: "Hi", fail: "D" },
    say("D", "{mine}", "mine"),
  ]);
  const reply = await (await team.start("me")).request(flow.jid, "tea");
  expect([reply.body, reply.data.success]).toEqual(["<A poem, as asked: On tea>", false]);
});

test("an input node asks the user in their chat app, and a human node asks the expert", async () => {
  const [user, boss] = [await team.app("user"), await team.app("boss")];
  const flow = await offer(
    [
      { type: "input", prompt: "How much?", output: "sum", edge: "B" },
      {
        node: "B",
        type: "human",
        inputs: "sum",
        prompt: "Pay {sum} how?",
        context: { interaction_type: "choice", options: ["cash", "card"] },
        output: "way",
        edge: "C",
      },
      say("C", "{sum} by {way}", "sum|way"),
    ],
    { experts: [boss.bare] },
  );
  user.say(flow.jid, "refund");
  expect(await user.hearText()).toContain("How much?");
  user.say(flow.jid, "12");
  expect(await boss.hearText()).toMatch(/Pay 12 how\?[\s\S]*2\. card/);
  boss.say(flow.jid, "2");
  expect(await user.hearText()).toBe("12 by card");
});

test("a caller that takes no questions gets the question as the reply, and answers on the same thread", async () => {
  const flow = await offer([{ ...approval, ok: "Yes", fail: "No" }, say("Yes", "paid"), say("No", "kept")]);
  const me = await team.start("me");
  const ask = (text, thread = "t") => me.request(flow.jid, text, { thread });
  expect(await ask("start")).toMatchObject({ body: expect.stringContaining("Pay?"), data: { status: "paused" } });
  expect((await ask("approve", "other")).data.status).toBe("paused");
  expect((await ask("hm")).body).toMatch("not clear");
  expect((await ask("approve")).body).toBe("paid");
  expect((await ask("approve")).data.status).toBe("paused");
});

test("a program's choice that is no option leaves the run paused", async () => {
  const flow = await offer([{ type: "human", context: "interaction_type:choice, options:cash|card", output: "way" }]);
  const me = await team.start("me");
  const choose = (choice) => me.request(flow.jid, "", { thread: "t", data: { action: "choose", data: { choice } } });
  await me.request(flow.jid, "start", { thread: "t" });
  expect((await choose(9)).data.status).toBe("paused");
  expect((await choose(2)).body).toBe("card");
});

test("the caller cannot answer in the place of a named expert who is silent", async () => {
  const boss = await team.app("boss");
  const flow = await offer([{ ...approval, ok: "Yes" }, say("Yes", "paid")], {
    experts: [boss.bare],
    questionTimeoutMs: 50,
  });
  await expect((await team.start("me")).request(flow.jid, "start")).rejects.toThrow("did not answer in time");
});

test("a suspended run survives a restart, and goes on with the next message's data", async () => {
  const [account, store, me] = [await team.account("flow"), join(scratch(), "flow.db"), await team.start("me")];
  const rows = [{ type: "suspend", output: "job", edge: "B" }, say("B", "got {job.rows}", "job")];
  const first = await offer(rows, { store }, account);
  await me.request(first.jid, "start", { thread: "t" });
  await first.stop();
  await offer(rows, { store }, account);
  expect((await me.request(first.jid, "", { thread: "t", data: { rows: 3 } })).body).toBe("got 3");
});

test("stopped while a person thinks, the agent resumes with one effect and one question", async () => {
  const [asked, answer, mail] = [deferred(), deferred(), vi.fn(() => "sent")];
  const onQuestion = vi.fn(() => {
    asked.resolve();
    return answer.promise;
  });
  const boss = await team.answering("boss", onQuestion);
  const [account, me] = [await team.account("flow"), await team.start("me")];
  const settings = { store: join(scratch(), "flow.db"), experts: [boss.jid], nodeTypes: { mail: { run: mail } } };
  const rows = [
    { type: "mail", edge: "B" },
    { node: "B", ...approval, ok: "Yes", fail: "No" },
    say("Yes", "paid"),
    say("No", "kept"),
  ];
  const first = await offer(rows, settings, account);
  const reply = me.request(first.jid, "start");
  await asked.promise;
  await first.stop({ drainMs: 0 });
  answer.resolve("approve");
  const second = await offer(rows, settings, account);
  expect((await reply).body).toBe("paid");
  expect([mail.mock.calls.length, onQuestion.mock.calls.length]).toEqual([1, 1]);
  expect(await second.listDecisions()).toMatchObject([{ by: boss.jid, answer: { approved: true } }]);
});

test("a failed run is an error reply that does not quote the program's exception", async () => {
  const nodeTypes = { leak: { run: () => Promise.reject(new Error("password hunter2")) } };
  const flow = await offer([{ type: "leak" }], { nodeTypes });
  const error = await (await team.start("me")).request(flow.jid, "go").catch((thrown) => thrown);
  expect([error.code, error.message.includes("hunter2")]).toEqual(["handler_failed", false]);
});

test("a workflow that cannot run keeps its agent from starting", async () => {
  await expect(offer([{ type: "nope" }])).rejects.toThrow("UnknownNodeType");
  await expect(offer([{ type: "needy" }], { nodeTypes: { needy: { services: ["db"], run() {} } } })).rejects.toThrow(
    'service "db"',
  );
});
