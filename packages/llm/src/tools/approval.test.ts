import { describe, expect, test, vi } from "vitest";
import { call, lives, tool } from "../../test/turns.ts";
import { Assistant, ScriptedProvider } from "../index.ts";

const parameters = { type: "object", properties: { euros: { type: "number" } }, required: ["euros"] };
const never = () => new Promise(() => {});

/** An assistant whose model pays once, and then repeats what it was told. */
function bank(answer, { args = { euros: 500 }, needsApproval = true, timeoutMs, ...options } = {}) {
  const [paid, approve] = [[], vi.fn(answer)];
  const pay = tool("pay", ({ euros }) => paid.push(euros) && "Paid", { parameters, needsApproval, timeoutMs });
  const provider = new ScriptedProvider(({ messages }) =>
    messages.at(-1).role === "tool" ? messages.at(-1).content : call("pay", args),
  );
  const assistant = new Assistant({ provider, tools: [pay], approve, ...options });
  return { paid, approve, run: async (turn) => (await assistant.chat("Pay", turn)).text };
}

describe("a tool that needs approval", () => {
  test("runs once it is approved, however long that takes", async () => {
    const slow = () => new Promise((resolve) => setTimeout(resolve, 20, { approved: true }));
    const { paid, approve, run } = bank(slow, { timeoutMs: 10 });
    expect([await run(), paid]).toEqual(["Paid", [500]]);
    expect(approve.mock.calls[0][0]).toMatchObject({ tool: { name: "pay" }, arguments: { euros: 500 } });
  });

  test.for([
    ["a refusal", () => ({ approved: false, reason: "Over budget" }), "Over budget"],
    ["no answer", () => undefined, ""],
    ["an answer that is not a clear yes", () => ({ approved: "no" }), ""],
    ["an approver that fails", () => Promise.reject(new Error("Nobody is in")), "Nobody is in"],
  ])("does not run after %s", async ([, answer, reason]) => {
    const { paid, run } = bank(answer);
    expect([await run(), paid]).toEqual([`Error: The call was not approved, and did not run. ${reason}`.trim(), []]);
  });

  test("runs with the approver's arguments, which are checked too", async () => {
    const lower = bank(() => ({ approved: true, arguments: { euros: 50 } }));
    expect([await lower.run(), lower.paid]).toEqual([
      'The approver changed the arguments to {"euros":50}.\nPaid',
      [50],
    ]);
    const wrong = bank(() => ({ approved: true, arguments: { euros: "all" } }));
    expect([await wrong.run(), wrong.paid]).toEqual([expect.stringContaining("euros: must be number"), []]);
  });

  test.for([
    [({ euros }) => euros > 1000, 0, [500]],
    [async ({ euros }) => euros > 100, 1, []],
    [() => undefined, 1, []],
    [() => Promise.reject(new Error("No rates")), 0, []],
  ])("runs unasked only when its condition says false (%#)", async ([needsApproval, questions, expected]) => {
    const { paid, approve, run } = bank(() => ({ approved: false }), { needsApproval });
    await run();
    expect([approve.mock.calls.length, paid]).toEqual([questions, expected]);
  });

  test("with faulty arguments disturbs nobody, and the model is not told that it was refused", async () => {
    const { approve, run } = bank(() => ({ approved: true }), { args: { euros: "lots" } });
    expect(await run()).toBe("Error: The arguments do not fit the schema: euros: must be number");
    expect(approve).not.toHaveBeenCalled();
  });

  test("keeps what went wrong with the approver from the requester", async () => {
    const { run } = bank(() => Promise.reject(new Error("postgres://me:hunter2@db")), { toolErrors: "throw" });
    await expect(run()).rejects.toMatchObject({ code: "tool_failed", message: expect.not.stringContaining("hunter2") });
  });

  test("is asked for again under the same key after a crash, and never once it is decided", async () => {
    const life = await lives();
    const first = life();
    const { paid, approve, run } = bank(() => ({ approved: true }));
    approve.mockImplementationOnce(() => first.crash() ?? never());
    await expect(run(first)).rejects.toMatchObject({ code: "cancelled" });
    expect([await run(life()), await run(life()), paid]).toEqual(["Paid", "Paid", [500]]);
    const [[, before], [, after], ...more] = approve.mock.calls;
    expect([before.signal.aborted, after.idempotencyKey, more]).toEqual([true, before.idempotencyKey, []]);
  });

  test("is refused when there is nobody to ask", () => {
    expect(() => bank(undefined, { approve: undefined })).toThrow("nobody to ask");
  });
});
