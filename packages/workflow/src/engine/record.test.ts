import { setImmediate } from "node:timers/promises";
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

/** A journal whose commits stay open until `sync`, which makes all that are waiting durable at once. */
function slowDisk(rows = new Map()) {
  let waiting = [];
  const store = {
    get: async (key) => rows.get(key),
    commit: (changes) => new Promise((resolve, reject) => waiting.push({ changes, resolve, reject })),
  };
  return {
    rows,
    journal: storedJournal(store, { prefix: "", id: "run", resumed: true }),
    /** Gives the run time to do all that it can without the disk, and tells whether there was anything to write. */
    async sync(error) {
      await setImmediate();
      const batch = waiting;
      waiting = [];
      for (const { changes, resolve, reject } of batch) {
        if (error) reject(error);
        else resolve(changes.map(({ put, value }) => rows.set(put, structuredClone(value))));
      }
      return batch.length > 0;
    },
  };
}

/** Ten nodes in a line, of the types in turn. */
async function line(types, run) {
  const nodeTypes = { effect: { run }, again: { idempotent: true, run }, pure: { pure: true, run } };
  const rows = Array.from({ length: 10 }, (_, at) => ({
    node: `n${at}`,
    type: types[at % types.length],
    output: `n${at}`,
    edge: at < 9 ? `n${at + 1}` : "",
  }));
  return load(rows, { nodeTypes });
}

test.each([
  ["effect", 11],
  ["again", 11],
  ["pure", 1],
  ["pure effect", 10],
])("ten nodes of the kinds %s wait for the disk %i times", async (types, expected) => {
  const disk = slowDisk();
  const result = (await line(types.split(" "), () => 1)).run({}, disk);
  let syncs = 0;
  while (await disk.sync()) syncs++;
  expect([syncs, (await result).success]).toEqual([expected, true]);
});

test.each(["effect", "effect pure", "again effect pure"])(
  "when the power fails at any time in a line of %s, at most one effect is unknown and no finished one is repeated",
  async (kinds) => {
    const types = kinds.split(" ");
    for (let syncs = 0; syncs <= 11; syncs++) {
      const ran = [];
      const workflow = await line(types, ({ name }) => ran.push(name));
      const first = slowDisk();
      void workflow.run({}, first);
      for (let done = 0; done < syncs; done++) await first.sync();
      await setImmediate();
      const before = [...ran];
      const second = slowDisk(first.rows);
      const resumed = workflow.run({}, second);
      while (await second.sync());
      const { steps, outputs } = await resumed;
      const unknown = steps.filter(({ error }) => error).map(({ node }) => node);
      expect(unknown).toEqual(unknown.length > 0 ? before.slice(-1) : []);
      for (const [at, { node }] of steps.entries()) {
        const type = types[at % types.length];
        if (type === "effect") expect(ran.filter((name) => name === node)).toHaveLength(1);
        if (type !== "pure" && at < before.length - 1) expect(outputs[node]).toBe(at + 1);
      }
      expect(steps).toHaveLength(10);
    }
  },
);

test("when a result cannot be written, no further effect begins", async () => {
  const ran = [];
  const disk = slowDisk();
  const result = (await line(["again"], ({ name }) => ran.push(name))).run({}, disk).catch((error) => error);
  await disk.sync();
  await disk.sync(new Error("disk full"));
  expect([(await result).message, ran]).toEqual(["disk full", ["n0"]]);
});

test("what an input function gave is on disk before its node's effect begins", async () => {
  const { store, open } = await journals();
  const nodeTypes = { look: { run: async ({ inputs }) => JSON.stringify(await store.list("")).includes(inputs.roll) } };
  const functions = { dice: () => ({ roll: String(Math.random()) }) };
  const workflow = await load([{ type: "look", inputs: "func:dice", output: "seen" }], { nodeTypes, functions });
  expect((await workflow.run({}, open())).outputs.seen).toBe(true);
});

test("a run is not resumed on a graph whose routes have changed", async () => {
  const { open } = await journals();
  await (await load([{ edge: "B" }, { node: "B" }])).run({}, open());
  const changed = await load([{ edge: "C" }, { node: "C", edge: "B" }, { node: "B" }]);
  await expect(changed.run({}, open())).rejects.toMatchObject({ code: "conflict" });
});

test("a checkpoint that is damaged, or from a newer release, is refused before any node runs", async () => {
  let sent = 0;
  const rows = [
    { type: "send", edge: "B" },
    { node: "B", type: "suspend" },
  ];
  const workflow = await load(rows, { nodeTypes: { send: { run: () => ++sent } } });
  const { checkpoint } = await workflow.run();
  await expect(workflow.resume({ ...checkpoint, version: checkpoint.version + 1 })).rejects.toThrow("newer Threadbus");
  for (const damaged of [{ ...checkpoint, steps: undefined }, JSON.stringify(checkpoint), undefined]) {
    await expect(workflow.resume(damaged)).rejects.toThrow("not a whole checkpoint");
  }
  expect([(await workflow.resume(checkpoint)).success, sent]).toEqual([true, 1]);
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
