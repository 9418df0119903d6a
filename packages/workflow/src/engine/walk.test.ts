import { deferred } from "@threadbus/core";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { boom, load, one, path, run } from "../../test/flows.ts";

const nodeTypes = { boom, give: { run: ({ options }) => options.value }, mirror: { run: ({ inputs }) => inputs } };
const spyLogger = () => {
  const logger = { warn: vi.fn(), child: () => logger };
  return logger;
};

describe("routing", () => {
  test("each node is routed on its own outcome, so a failure does not stick", async () => {
    const rows = [
      { node: "A", type: "boom", ok: "X", fail: "B", output: "a" },
      { node: "B", ok: "C", fail: "X" },
      { node: "C" },
      { node: "X" },
    ];
    const result = await run(rows, { kept: 1 }, { nodeTypes });
    expect(path(result)).toBe("A B C");
    expect(result).toMatchObject({ status: "completed", success: false });
    const message = "Error in A: boom";
    expect(result.outputs).toEqual({
      kept: 1,
      error: message,
      errors: [message],
      graph_success: false,
      last_action_success: true,
    });
  });

  test.each([
    ["an Edge is taken even after an error", { type: "boom", edge: "B" }, "N B", "completed"],
    [
      "beside a Failure_Next, the Edge is the success route",
      { type: "boom", edge: "B", fail: "C" },
      "N C",
      "completed",
    ],
    ["a failure with only a success route fails the run", { type: "failure", ok: "B" }, "N", "failed"],
    ["a success with only a failure route ends the branch", { fail: "B" }, "N", "completed"],
    ["an undefined End ends the branch", { edge: "END|B" }, "N B", "completed"],
    ["an undefined failure target fails the run when it is taken", { type: "failure", fail: "Gone" }, "N", "failed"],
  ])("%s", async (_, row, steps, status) => {
    const result = await run([row, { node: "B" }, { node: "C" }], {}, { nodeTypes });
    expect([path(result), result.status]).toEqual([steps, status]);
  });

  test("a routing function gets the new state and the other cells, and may name several nodes", async () => {
    const pick = vi.fn(() => ["C", "B"]);
    const rows = [
      { type: "echo", prompt: "hi", output: "said", ok: "func:pick", fail: "B|C" },
      { node: "B" },
      { node: "C" },
    ];
    expect(path(await run(rows, {}, { functions: { pick } }))).toBe("N B C");
    expect(pick).toHaveBeenCalledWith({ said: "hi", last_action_success: true }, undefined, ["B", "C"]);
  });

  test.each([
    ["echo", "N B"],
    ["failure", "N C"],
  ])("beside a function in Failure_Next, the Edge is the success route of %s", async (type, taken) => {
    const pick = (state, onSuccess) => (state.last_action_success ? onSuccess : "C");
    const rows = [{ type, edge: "B", fail: "func:pick" }, { node: "B" }, { node: "C" }];
    expect(path(await run(rows, {}, { functions: { pick } }))).toBe(taken);
  });

  test("a routing function that throws or names no node fails the run", async () => {
    const rows = [{ edge: "func:pick" }, { node: "Review" }];
    expect((await run(rows, {}, { functions: { pick: () => "Reveiw" } })).error.message).toMatch(
      'Did you mean "Review"?',
    );
    expect(await run(rows, {}, { functions: { pick: boom.run } })).toMatchObject({
      status: "failed",
      outputs: { error: "Error in N: boom" },
    });
  });

  test("a cycle ends at the step limit", async () => {
    const result = await run(
      [
        { node: "A", edge: "B" },
        { node: "B", edge: "A" },
      ],
      {},
      { maxSteps: 5 },
    );
    expect([path(result), result.status, result.error.code]).toEqual(["A B A B A", "failed", "loop"]);
  });

  test("a signal stops a cycle of nodes that never wait", async () => {
    const workflow = await load([{ edge: "N" }], { maxSteps: 1e9 });
    await expect(workflow.run({}, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({ code: "timeout" });
  });

  test.each([
    ["all_nodes", false],
    ["final_node", true],
    [{ criticalNodes: ["B"] }, true],
    [{ criticalNodes: ["N"] }, false],
    [(steps) => steps.length === 2, true],
  ])("under the policy %o, a handled error gives success %s", async (successPolicy, success) => {
    const result = await run(
      [
        { type: "boom", fail: "B" },
        { node: "B", type: "failure" },
      ],
      {},
      { nodeTypes, successPolicy },
    );
    expect(result.success).toBe(success);
  });
});

describe("fan-out", () => {
  test("branches run at once on one snapshot, and the later row wins a clash", async () => {
    const both = deferred();
    let arrived = 0;
    const meet = {
      async run({ name, inputs }) {
        if (++arrived === 2) both.resolve();
        await both.promise;
        return `${name} saw ${inputs.x}`;
      },
    };
    const logger = spyLogger();
    const branch = { type: "meet", inputs: "x", output: "x" };
    const result = await run(
      [{ edge: "B|A" }, { node: "A", ...branch }, { node: "B", ...branch }],
      { x: 0 },
      { nodeTypes: { meet }, logger },
    );
    expect(result.outputs.x).toBe("B saw 0");
    expect(logger.warn).toHaveBeenCalledOnce();
  });

  test("in any graph without cycles, each node that is reached runs once, after all that lead to it", async () => {
    const edges = fc.array(fc.uniqueArray(fc.integer({ min: 1, max: 5 }), { maxLength: 3 }), {
      minLength: 1,
      maxLength: 12,
    });
    await fc.assert(
      fc.asyncProperty(edges, async (jumps) => {
        const targets = jumps.map((list, at) => list.map((jump) => at + jump).filter((to) => to < jumps.length));
        const order = path(await run(targets.map((to, at) => ({ node: `${at}`, edge: to.join("|") }))))
          .split(" ")
          .map(Number);
        expect(new Set(order).size).toBe(order.length);
        for (const from of order)
          for (const to of targets[from]) expect(order.indexOf(to)).toBeGreaterThan(order.indexOf(from));
      }),
    );
  });

  test("in any graph with cycles, a run ends or reaches its limit, and never stalls", async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.uniqueArray(fc.nat(6), { maxLength: 3 }), { minLength: 7, maxLength: 7 }),
        async (targets) => {
          const result = await run(
            targets.map((to, at) => ({ node: `${at}`, edge: to.join("|") })),
            {},
            { maxSteps: 60 },
          );
          const ran = path(result).split(" ").map(Number);
          if (result.status === "failed") expect(ran.length).toBeGreaterThan(53);
          else expect(ran).toEqual(expect.arrayContaining(ran.flatMap((from) => targets[from])));
        },
      ),
    );
  });

  test("a join does not wait for a branch that was not taken", async () => {
    const rows = [
      { edge: "A|B" },
      { node: "A", type: "failure", ok: "Join", fail: "Out" },
      { node: "B", edge: "Join" },
      { node: "Join" },
      { node: "Out" },
    ];
    expect(path(await run(rows))).toBe("N A B Join Out");
  });

  test("inside a loop, uneven branches meet once in each pass", async () => {
    const rows = [
      { edge: "A|Join" },
      { node: "A", edge: "B" },
      { node: "B", edge: "Join" },
      { node: "Join", edge: "N" },
    ];
    expect(path(await run(rows, {}, { maxSteps: 8 }))).toBe("N A B Join N A B Join");
  });
});

describe("inputs and outputs", () => {
  test.each([
    ["a|gone", { a: 1, gone: null }],
    ["a, b", { a: 1, b: 2 }],
    ["a:x|y=b", { x: 1, y: 2 }],
    ["constructor", { constructor: null }],
    ["func:sum", { sum: 3 }],
    ["", {}],
  ])("the Input_Fields %s give %o", async (inputs, expected) => {
    const functions = { sum: ({ a, b }) => ({ sum: a + b }) };
    expect(await one({ type: "mirror", inputs }, { a: 1, b: 2 }, { nodeTypes, functions })).toEqual(expected);
  });

  test("a type's expected parameters bind by position, unless a field is mapped", async () => {
    const options = { nodeTypes: { add: { ...nodeTypes.mirror, expectedParams: ["x"] } } };
    expect(await one({ type: "add" }, { a: 1, b: 2 }, options)).toEqual({ x: 1, b: 2 });
    expect(await one({ type: "add", inputs: "a|b:z" }, { a: 1, b: 2 }, options)).toEqual({ a: 1, z: 2 });
  });

  test.each([
    ["ignore", "text", { a: "text" }, 0],
    ["warn", "text", { a: "text" }, 1],
    ["ignore", { a: 1, c: 3 }, { a: 1, b: null }, 0],
    ["warn", { a: 1, c: 3 }, { a: 1, b: null, c: 3 }, 2],
    ["error", { a: 1, b: 2 }, { a: 1, b: 2 }, 0],
    ["error", null, {}, 0],
    ["error", { state_updates: { z: 1 } }, { z: 1 }, 0],
  ])(
    "with output_validation %s, the result %o is written as %o",
    async (output_validation, value, expected, warnings) => {
      const logger = spyLogger();
      const { outputs } = await run(
        [{ type: "give", output: "a|b", context: { output_validation, value } }],
        {},
        { nodeTypes, logger },
      );
      expect(outputs).toEqual({ ...expected, last_action_success: true });
      expect(logger.warn).toHaveBeenCalledTimes(warnings);
    },
  );

  test.each(["text", { a: 1 }, { a: 1, b: 2, c: 3 }])(
    "with output_validation error, the result %o fails the node",
    async (value) => {
      const row = { type: "give", output: "a|b", context: { output_validation: "error", value } };
      await expect(one(row, {}, { nodeTypes })).rejects.toMatchObject({ code: "invalid_output" });
    },
  );

  test("a node cannot change the state through its inputs, and its result becomes plain JSON", async () => {
    const meddle = { run: ({ inputs }) => ({ length: inputs.list.push(2), when: new Date(0) }) };
    const { outputs } = await run(
      [{ type: "meddle", inputs: "list", output: "out" }],
      { list: [1] },
      { nodeTypes: { meddle } },
    );
    expect(outputs).toMatchObject({ list: [1], out: { length: 2, when: "1970-01-01T00:00:00.000Z" } });
  });
});

describe("custom types", () => {
  test.each(["Give", "custom:give", "GiveAgent", "give_agent"])("%s names the type give", async (type) => {
    expect(await one({ type, context: "value:7" }, {}, { nodeTypes })).toBe(7);
  });

  test("a type gets the services that it declares, and a missing one stops the run before its first node", async () => {
    const first = vi.fn();
    const nodeTypes = { first: { run: first }, needy: { services: ["queue"], run: ({ services }) => services } };
    const workflow = await load(
      [
        { type: "first", edge: "B" },
        { node: "B", type: "needy" },
      ],
      { nodeTypes },
    );
    await expect(workflow.run()).rejects.toThrow('The node "B" needs the service "queue"');
    expect(first).not.toHaveBeenCalled();
    expect((await workflow.run({}, { services: { queue: "q", other: "o" } })).output).toEqual({ queue: "q" });
  });

  test("func: as a type calls the function with the inputs", async () => {
    expect(await one({ type: "func:twice" }, { n: 2 }, { functions: { twice: ({ n }) => n * 2 } })).toBe(4);
  });

  test("the option context keeps the cell as it is written, without the values of its variables", async () => {
    const context = `key:$\{KEY}`;
    const options = { nodeTypes: { show: { run: (call) => call.options } }, env: { KEY: "hunter22" } };
    expect(await one({ type: "show", context }, {}, options)).toEqual({ context, key: "hunter22" });
  });

  test("the environment is expanded in options when a run starts, and never in the state", async () => {
    const env = { A: "early" };
    const context = { value: ["env:A", "env:UNSET", "env:UNSET:other", `x$\{A}y`] };
    const rows = [
      { type: "give", output: "out", context, edge: "B" },
      { node: "B", type: "echo", inputs: "s", prompt: "{s}" },
    ];
    const workflow = await load(rows, { nodeTypes, env });
    env.A = "late";
    const result = await workflow.run({ s: `env:A $\{A}` });
    expect([result.outputs.out, result.output]).toEqual([["late", "", "other", "xlatey"], `env:A $\{A}`]);
  });
});

describe("a failure that has no route", () => {
  test("ends the run, so that a join does not go on without that branch", async () => {
    const rows = [{ edge: "A|B" }, { node: "A", type: "boom", ok: "Pay" }, { node: "B", ok: "Pay" }, { node: "Pay" }];
    const result = await run(rows, {}, { nodeTypes });
    expect([path(result), result.status]).toEqual(["N A B", "failed"]);
  });

  test("is reported with its cause, also when another node of the round throws", async () => {
    const rows = [{ edge: "A|B" }, { node: "A", type: "boom", ok: "C" }, { node: "B", type: "boom" }, { node: "C" }];
    expect((await run(rows, {}, { nodeTypes })).error).toEqual({ message: "Error in A: boom", node: "A" });
  });
});

test.each(["allNodes", { criticalNodes: "N" }, { critical_nodes: ["N"] }])(
  "the success policy %o is refused before any node runs",
  async (successPolicy) => {
    await expect(load([{}], { successPolicy })).rejects.toThrow("successPolicy must be");
  },
);
