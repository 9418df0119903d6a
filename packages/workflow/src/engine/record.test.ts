import { deferred } from "@threadbus/core";
import { expect, onTestFinished, test } from "vitest";
import { openStore, storedJournal } from "../../../store/src/index.ts";
import { load, path } from "../../test/flows.ts";

/** Journals on one store. `cutAt` ends a journal's life just before that commit, as a crash would. */
async function journals() {
  const store = await openStore({ owner: "test" });
  onTestFinished(() => store.close());
  const open = (cutAt = Infinity) => {
    const crash = new AbortController();
    let commits = 0;
    const dying = {
      get: (key) => store.get(key),
      async commit(changes) {
        if (++commits >= cutAt) crash.abort(new Error("crash"));
        crash.signal.throwIfAborted();
        return store.commit(changes);
      },
    };
    return {
      journal: storedJournal(dying, { prefix: "run/", id: "run", resumed: true, signal: crash.signal }),
      signal: crash.signal,
    };
  };
  return { store, open };
}

const TANGLE = [
  { node: "Fork", type: "echo", prompt: "go", edge: "Slow|Child" },
  { node: "Slow", type: "send", edge: "Count" },
  { node: "Child", type: "graph", prompt: "Inner", output: "inner", edge: "Extra" },
  { node: "Extra", type: "send", edge: "Count" },
  { node: "Count", type: "count", inputs: "n", output: "n", edge: "func:again" },
  { graph: "Inner", node: "Slow", type: "send", output: "inner" },
];

test("cut off at any write, a run with fan-out, a cycle and a child resumes without repeating an effect", async () => {
  for (let cutAt = 1, finished = false; !finished; cutAt++) {
    const sent = [];
    const nodeTypes = {
      send: { run: ({ idempotencyKey }) => sent.push(idempotencyKey) && "sent" },
      count: { idempotent: true, run: ({ inputs }) => inputs.n + 1 },
    };
    const workflow = await load(TANGLE, { nodeTypes, functions: { again: ({ n }) => (n < 2 ? "Fork" : undefined) } });
    const { open } = await journals();
    finished = await workflow.run({ n: 0 }, open(cutAt)).then(
      () => true,
      () => false,
    );
    const resumed = await workflow.run({ n: 0 }, open());
    expect(path(resumed)).toBe("Fork Slow Child Extra Count Fork Slow Child Extra Count");
    expect(resumed.outputs.n).toBe(2);
    expect(new Set(sent).size).toBe(sent.length);
    const unknown = (resumed.outputs.errors ?? []).filter((error) => error.includes("may or may not"));
    expect(unknown).toEqual(resumed.outputs.errors ?? []);
    expect(sent.length + unknown.length).toBeGreaterThanOrEqual(6);
    if (finished) expect([cutAt > 15, sent.length, unknown]).toEqual([true, 6, []]);
  }
});

test("an effect that was cut off takes the failure route as unknown, unless its row says that it is idempotent", async () => {
  for (const [context, calls, steps] of [
    ["", 1, "N Check"],
    ["idempotent:true", 2, "N"],
  ]) {
    const started = deferred();
    let count = 0;
    const pay = { run: () => ++count === 1 && new Promise(() => started.resolve()) };
    const workflow = await load([{ type: "pay", fail: "Check", context }, { node: "Check" }], { nodeTypes: { pay } });
    const { open } = await journals();
    void workflow.run({}, open());
    await started.promise;
    const result = await workflow.run({}, open());
    expect([count, path(result), result.error?.code]).toEqual([
      calls,
      steps,
      calls === 1 ? "outcome_unknown" : undefined,
    ]);
  }
});

test("the results of pure nodes are on disk before an effect begins", async () => {
  const { store, open } = await journals();
  const nodeTypes = {
    dice: { pure: true, run: () => Math.random() },
    look: { run: async () => JSON.stringify(await store.list("run/")) },
  };
  const workflow = await load(
    [
      { type: "dice", output: "roll", edge: "B" },
      { node: "B", type: "look" },
    ],
    { nodeTypes },
  );
  const first = await workflow.run({}, open());
  expect(first.output).toContain(String(first.outputs.roll));
  expect(await workflow.run({}, open())).toEqual(first);
});

test("a run is not resumed on a graph whose routes have changed", async () => {
  const { open } = await journals();
  await (await load([{ edge: "B" }, { node: "B" }])).run({}, open());
  const changed = await load([{ edge: "C" }, { node: "C", edge: "B" }, { node: "B" }]);
  await expect(changed.run({}, open())).rejects.toMatchObject({ code: "conflict" });
});

test("secrets are in neither the journal, the checkpoint nor an error, and a resumed run has the same values", async () => {
  const env = { TOKEN: "s3cret/token" };
  const context = { token: "env:TOKEN" };
  const nodeTypes = {
    leak: {
      run: ({ options, inputs }) => [`Bearer ${options.token}`, encodeURIComponent(options.token), inputs.forged],
    },
    spill: { run: ({ options }) => Promise.reject(new Error(`bad ${options.token}`)) },
  };
  const rows = [
    { type: "leak", context, inputs: "forged", output: "out", edge: "B" },
    { node: "B", type: "spill", context, edge: "C" },
    { node: "C", type: "human", context: { to: "env:TOKEN" }, inputs: "out" },
  ];
  const workflow = await load(rows, { nodeTypes, env });
  const { store, open } = await journals();
  const forged = "\ue000TOKEN\ue000";
  const { checkpoint } = await workflow.run({ forged }, open());
  expect(JSON.stringify([checkpoint, await store.list("")])).not.toContain("s3cret");
  await expect((await load(rows, { nodeTypes, env: {} })).resume(checkpoint)).rejects.toThrow("variable TOKEN");
  const { outputs } = await workflow.resume(JSON.parse(JSON.stringify(checkpoint)));
  expect(outputs).toMatchObject({
    out: ["Bearer s3cret/token", "s3cret%2Ftoken", forged],
    error: `Error in B: bad $\{TOKEN}`,
  });
});

test("a secret is masked as a key, and in the forms that it has in a query and in JSON", async () => {
  const token = 'open "sesame"!';
  const forms = [{ [token]: 1 }, String(new URLSearchParams({ token })), JSON.stringify({ token })];
  const rows = [
    { type: "leak", context: "token:env:TOKEN", output: "out", edge: "B" },
    { node: "B", type: "human", inputs: "out" },
  ];
  const workflow = await load(rows, { nodeTypes: { leak: { run: () => forms } }, env: { TOKEN: token } });
  const { checkpoint } = await workflow.run();
  expect(JSON.stringify(checkpoint)).not.toContain("sesame");
  expect((await workflow.resume(checkpoint)).outputs.out).toEqual(forms);
});
