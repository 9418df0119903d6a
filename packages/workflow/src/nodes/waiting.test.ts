import { ThreadbusError } from "@threadbus/core";
import { expect, test, vi } from "vitest";
import { load, one, path } from "../../test/flows.ts";

const choice = { interaction_type: "choice", options: ["red", "blue"] };

test.each([
  ["input", {}, { data: { text: "typed" } }, "typed"],
  ["human", {}, {}, ""],
  ["human", { interaction_type: "approval" }, { action: "approve" }, true],
  ["human", { interaction_type: "approval" }, { action: "reject" }, false],
  ["human", choice, { data: { choice: 2 } }, "blue"],
  ["human", choice, { data: "blue" }, "blue"],
  ["human", { interaction_type: "edit" }, { data: { edited: "new" } }, "new"],
  ["human", { interaction_type: "edit" }, {}, "old"],
  ["human", { interaction_type: "conversation" }, { data: { a: 1 } }, { a: 1 }],
  ["suspend", {}, {}, "continue"],
  ["suspend", {}, { action: "retry", data: { a: 1 } }, { a: 1 }],
])("%s with %o pauses, and the answer %o gives %o", async (type, context, answer, output) => {
  const workflow = await load([{ type, context, inputs: "original", output: "out", prompt: "On {original}?" }]);
  const paused = await workflow.run({ original: "old" });
  expect(paused).toMatchObject({ status: "paused", checkpoint: { waiting: [{ node: "N", prompt: "On old?" }] } });
  expect(await workflow.resume(paused.checkpoint, answer)).toMatchObject({
    id: paused.id,
    success: true,
    outputs: { out: output },
  });
});

test.each([
  [choice, { data: { choice: 9 } }, "one of red, blue"],
  [choice, { data: "green" }, "one of red, blue"],
  [choice, { data: true }, "one of red, blue"],
  [choice, {}, "one of red, blue"],
  [{ interaction_type: "approval" }, { data: "approve" }, "the action approve or reject"],
])("to %o, %o is no answer, whether it comes with `resume` or from a person", async (context, answer, remedy) => {
  const workflow = await load([{ type: "human", context }]);
  const refusal = { code: "invalid_input", message: expect.stringContaining(remedy) };
  await expect(workflow.resume((await workflow.run()).checkpoint, answer)).rejects.toMatchObject(refusal);
  expect((await workflow.run({}, { services: { people: { ask: async () => answer } } })).error).toMatchObject(refusal);
});

test("a rejected approval takes Failure_Next where there is one", async () => {
  const services = { people: { ask: async () => ({ action: "reject" }) } };
  const row = { type: "human", context: "interaction_type:approval", ok: "Yes" };
  const rest = [{ node: "Yes" }, { node: "No" }];
  expect(path(await (await load([{ ...row, fail: "No" }, ...rest], { services })).run())).toBe("N No");
  expect(path(await (await load([row, ...rest], { services })).run())).toBe("N Yes");
});

test("when nobody answers in time, the default option stands or the node fails", async () => {
  const options = { services: { people: { ask: () => Promise.reject(new ThreadbusError("timeout", "Too late.")) } } };
  expect(await one({ type: "human", context: { ...choice, default_option: "blue" } }, {}, options)).toBe("blue");
  await expect(one({ type: "human", context: choice }, {}, options)).rejects.toMatchObject({ code: "timeout" });
});

test.each([
  ["interaction_type:choice, options:10|20, default_option:20", "20"],
  ["interaction_type:choice, options:red|blue, default_option:2", "blue"],
  ["interaction_type:approval, default_option:Approve", true],
  ["interaction_type:approval, default_option:false", false],
])("with %s, silence gives %o", async (context, output) => {
  const services = { people: { ask: () => Promise.reject(new ThreadbusError("timeout", "Too late.")) } };
  expect(await one({ type: "human", context }, {}, { services })).toBe(output);
});

test.each([choice, { interaction_type: "approval" }])(
  "a default that %o does not offer is refused",
  async (context) => {
    await expect(load([{ type: "human", context: { ...context, default_option: "green" } }])).rejects.toThrow(
      "default_option must be",
    );
  },
);

test("parallel questions are answered in any order, and the branch beside them runs once", async () => {
  const work = vi.fn();
  const rows = [
    { edge: "A|B|C" },
    { node: "A", type: "input", output: "a" },
    { node: "B", type: "input", output: "b" },
    { node: "C", type: "work" },
  ];
  const workflow = await load(rows, { nodeTypes: { work: { run: work } } });
  const first = await workflow.run();
  await expect(workflow.resume(first.checkpoint, { id: "C" })).rejects.toThrow("It waits at A, B.");
  const second = await workflow.resume(first.checkpoint, { id: "B", data: "for B" });
  expect((await workflow.resume(second.checkpoint, { data: "for A" })).outputs).toMatchObject({
    a: "for A",
    b: "for B",
  });
  expect(work).toHaveBeenCalledOnce();
});

test("a suspend node publishes each of its events once", async () => {
  const publish = vi.fn();
  const context = {
    send_suspend_message: true,
    send_resume_message: true,
    send_graph_message: true,
    resume_message_topic: "back",
  };
  const workflow = await load([{ type: "suspend", inputs: "job", context }]);
  await expect(workflow.run()).rejects.toThrow('needs the service "events"');
  const options = { services: { events: { publish } } };
  const { checkpoint, id } = await workflow.run({ job: 7 }, options);
  await workflow.resume(checkpoint, { data: "done" }, options);
  expect(publish.mock.calls).toMatchObject([
    [
      "workflow_events",
      { event_type: "workflow_suspended", thread_id: id, node_name: "N", graph: "G", inputs: { job: 7 } },
    ],
    ["workflow_events", { event_type: "workflow_graph_trigger", state: { job: 7 } }],
    ["back", { event_type: "workflow_resumed", resume_value: "done" }],
  ]);
});
