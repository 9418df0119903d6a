import { join } from "node:path";
import { AgentTool, CoordinatorAgent, LongTermMemory } from "threadbus";
import { expect, test } from "vitest";
import { scratch } from "../scratch.ts";
import { aborted, deferred, useTeam } from "../team.ts";
import { lastText, recite } from "./scripts.ts";

const team = useTeam();
const command = (agent_id, text) => ({
  toolCalls: [{ name: "send_to_agent", arguments: { agent_id, command: text } }],
});
/** A model that hands the user's message to one subagent, and gives its answer back. */
const passTo = (jid) => (request) =>
  request.messages.at(-1).role === "tool" ? lastText(request) : command(jid, lastText(request));
const lead = (script, subagents, settings) =>
  team.llm("lead", script, { subagentIds: subagents.map(({ jid }) => jid), ...settings }, CoordinatorAgent);

test("two users who ask one coordinator at once never meet in any agent's context", async () => {
  const worker = await team.llm("worker", recite);
  const coordinator = await lead(passTo(worker.jid), [worker], { coordinationSession: "desk" });
  const [ann, bob] = [await team.start("ann"), await team.start("bob")];
  const round = (number) =>
    Promise.all(
      [
        [ann, "apple"],
        [bob, "berry"],
      ].map(async ([who, word]) => (await who.request(coordinator.jid, word + number, { thread: "t" })).body),
    );
  expect(await round(1)).toEqual(["apple1", "berry1"]);
  expect(await round(2)).toEqual(["apple1|apple2", "berry1|berry2"]);
  for (const request of [...worker.model.requests, ...coordinator.model.requests]) {
    expect(JSON.stringify(request.messages)).not.toMatch(/apple.*berry|berry.*apple/);
  }
  expect(worker.traces.list().every(({ thread }) => thread.startsWith("desk-"))).toBe(true);
});

test("memory behind a coordinator is scoped to the user", async () => {
  const script = (request) => {
    if (request.messages.at(-1).role === "tool") return lastText(request);
    const call =
      lastText(request) === "store"
        ? { name: "store_memory", arguments: { category: "fact", content: "The pin is 4711" } }
        : { name: "search_memories", arguments: { query: "pin" } };
    return { toolCalls: [call] };
  };
  const worker = await team.llm("worker", script, { extensions: [new LongTermMemory({})] });
  const coordinator = await lead(passTo(worker.jid), [worker]);
  const [ann, bob] = [await team.start("ann"), await team.start("bob")];
  await ann.request(coordinator.jid, "store");
  expect((await ann.request(coordinator.jid, "search")).body).toContain("4711");
  expect((await bob.request(coordinator.jid, "search")).body).not.toContain("4711");
});

test("the model is shown what subagents say of themselves, and their real names when it misnames one", async () => {
  const adder = await team.answering("adder", () => "2", { description: "Adds numbers.", skills: ["sums"] });
  const coordinator = await lead(
    [command("calculator", "1+1"), command(adder.jid.split("@")[0].toUpperCase(), "1+1"), lastText],
    [adder],
  );
  await expect
    .poll(() => coordinator.listSubagents())
    .toMatchObject([{ status: "unknown", presence: "online", skills: ["sums"] }]);
  expect((await (await team.start("me")).request(coordinator.jid, "1+1?")).body).toBe("2");
  const [first, second] = coordinator.model.requests;
  expect(JSON.stringify(first.messages)).toContain(`${adder.jid} Adds numbers. Skills: sums.`);
  expect(first.tools.map(({ name }) => name)).toEqual(["send_to_agent", "send_to_agents_parallel", "list_subagents"]);
  expect(lastText(second)).toContain(`The subagents are: ${adder.jid}`);
  await adder.stop();
  await expect.poll(() => coordinator.listSubagents()).toMatchObject([{ status: "responded", presence: "offline" }]);
});

test("a subagent's description is not lost when the first look at it is cancelled", async () => {
  const adder = await team.answering("adder", () => "2", { skills: ["sums"] });
  const coordinator = await lead([], [adder]);
  await coordinator.describe(adder.jid);
  await expect(coordinator.listSubagents({ signal: AbortSignal.abort() })).rejects.toMatchObject({ code: "cancelled" });
  await expect.poll(() => coordinator.listSubagents()).toMatchObject([{ skills: ["sums"] }]);
});

test("parallel commands run together, and each gets its own answer, error or timeout", async () => {
  const both = deferred();
  let begun = 0;
  const together = ({ body }) => {
    if (++begun === 2) both.resolve();
    return both.promise.then(() => body);
  };
  const [one, two] = [await team.answering("one", together), await team.answering("two", together)];
  const mute = await team.answering("mute", (_, { signal }) => aborted(signal));
  const tasks = [one, mute, two].map(({ jid }, index) => ({ agent_id: jid, command: `task ${index}` }));
  const script = [
    { toolCalls: [{ name: "send_to_agents_parallel", arguments: { tasks } }] },
    { toolCalls: [{ name: "list_subagents" }] },
    lastText,
  ];
  const coordinator = await lead(script, [one, two, mute], { subagentResponseTimeoutMs: 2500 });
  const reply = (await team.start("me")).request(coordinator.jid, "go");
  await expect.poll(async () => (await coordinator.listSubagents())[2].status).toBe("sent_command");
  expect(JSON.parse((await reply).body).map(({ status }) => status)).toEqual(["responded", "responded", "timeout"]);
  expect(JSON.parse(lastText(coordinator.model.requests[1]))).toMatchObject([
    { response: "task 0" },
    { error: expect.stringContaining("deadline") },
    { response: "task 2" },
  ]);
});

test("the requester gets the final answer alone, without its marker, and can go on", async () => {
  const worker = await team.llm("worker", ["inside job <DONE>", "second job"]);
  const script = [command(worker.jid, "a"), "All done. <TASK_COMPLETE>", command(worker.jid, "b"), lastText];
  const [coordinator, me, streamed] = [await lead(script, [worker]), await team.start("me"), []];
  const ask = async () =>
    (await me.request(coordinator.jid, "go", { thread: "t", onDelta: ({ text }) => streamed.push(text) })).body;
  expect(await ask()).toBe("All done.");
  expect(streamed.join("").trim()).toBe("All done.");
  expect(await ask()).toBe("second job");
  expect(me.traces.list({ direction: "received" }).map(({ body }) => body)).toEqual(["All done.", "second job"]);
});

test("a routing function sees the marker and sends the final answer on without it", async () => {
  const [worker, filed] = [await team.answering("worker", () => ""), deferred()];
  const archive = await team.answering("archive", ({ body }) => filed.resolve(body));
  const routingFunction = (_, response) => (response.includes("<END>") ? archive.jid : undefined);
  const coordinator = await lead(["Report. <END>"], [worker], { routingFunction });
  expect((await (await team.start("me")).request(coordinator.jid, "go")).metadata.routed_to).toBe(archive.jid);
  expect(await filed.promise).toBe("Report.");
});

test("a coordinator that is restarted waits for the commands that it has sent", async () => {
  const [gate, commands] = [deferred(), []];
  const worker = await team.answering(
    "worker",
    ({ body }) => commands.push(body) && (body === "quick" ? body : gate.promise),
  );
  const tasks = ["quick", "slow"].map((text) => ({ agent_id: worker.jid, command: text }));
  const [account, settings] = [
    await team.account("lead"),
    { subagentIds: [worker.jid], store: join(scratch(), "lead.db") },
  ];
  const first = await team.llm(
    account,
    [{ toolCalls: [{ name: "send_to_agents_parallel", arguments: { tasks } }] }],
    settings,
    CoordinatorAgent,
  );
  const reply = (await team.start("me")).request(account.jid, "go");
  await expect.poll(() => commands).toHaveLength(2);
  await first.stop({ drainMs: 0 });
  gate.resolve("at last");
  await team.llm(account, [lastText], settings, CoordinatorAgent);
  expect(JSON.parse((await reply).body).map(({ response }) => response)).toEqual(["quick", "at last"]);
  expect(commands).toEqual(["quick", "slow"]);
});

test("any agent is a tool of another, whose reply carries its sources and whose operators see one timeline", async () => {
  const me = await team.start("me");
  const operators = [me.jid];
  const oracle = await team.answering("oracle", () => ({ body: "42", data: { sources: [{ uri: "book.md" }] } }), {
    description: "Knows all.",
    operators,
  });
  const tool = new AgentTool({ agent: oracle });
  const agent = await team.llm("agent", [{ toolCalls: [{ name: tool.name, arguments: { message: "?" } }] }, lastText], {
    tools: [tool],
    operators,
  });
  expect(await me.request(agent.jid, "?")).toMatchObject({ body: "42", data: { sources: [{ uri: "book.md" }] } });
  expect(tool.description).toContain("Knows all.");
  const [{ trace, id }] = (await me.getReport(agent.jid)).spans;
  expect((await me.getReport(agent.jid, { trace })).spans.map(({ kind, name }) => [kind, name])).toEqual([
    ["turn", me.jid],
    ["model", "custom"],
    ["tool", tool.name],
    ["request", oracle.jid],
    ["model", "custom"],
  ]);
  expect((await me.getReport(oracle.jid, { trace })).spans).toMatchObject([{ kind: "turn", parent: id }]);
});
