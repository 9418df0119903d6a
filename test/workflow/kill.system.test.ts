// A WorkflowAgent across SIGKILL of its process.
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { csv } from "../../packages/workflow/test/flows.ts";
import { Child } from "../faults/child.ts";
import { Ledger } from "../faults/ledger.ts";
import { scratch } from "../scratch.ts";
import { deferred, useTeam } from "../team.ts";

const team = useTeam();
const POLL = { timeout: 60_000 };
const work = (node, more) => ({ node, type: "work", output: node, ...more });
const AGAIN = { context: "idempotent:true" };

/** The first process hangs in the node `hangAt`, if there is one. */
async function office(rows, hangAt, { dieAt, ...settings } = {}) {
  const folder = scratch();
  const ledger = new Ledger(join(folder, "ledger"));
  const account = await team.account("clerk");
  const config = { ...account, ...settings, store: join(folder, "agent.db"), ledger: ledger.path };
  const child = new Child(new URL("clerk.ts", import.meta.url), () => ({
    ...config,
    workflow: { csv: csv(...rows) },
    ...(ledger.all("online").length === 0 && { hangAt, dieAt }),
  }));
  onTestFinished(() => child.kill());
  child.start();
  const me = await team.start("me");
  await expect.poll(() => ledger.all("online"), POLL).toHaveLength(1);
  const ran = () => ledger.all("ran");
  const names = () => ran().map(({ name }) => name);
  return {
    ran,
    names,
    ask: (text) => me.request(account.jid, text, { thread: "t" }),
    async restart() {
      if (hangAt ?? dieAt) await expect.poll(names, POLL).toContain(hangAt ?? dieAt);
      await child.kill();
      child.start();
    },
  };
}

test("a killed run goes on unprompted, inside its child graph, with the results and keys that it had", async () => {
  const { ask, restart, ran, names } = await office(
    [
      work("A", { edge: "B|C" }),
      work("B", { edge: "Sub" }),
      work("C", { edge: "Sub" }),
      { node: "Sub", type: "graph", prompt: "Child", output: "D|E", edge: "F" },
      work("F"),
      work("D", { graph: "Child", edge: "E" }),
      work("E", { graph: "Child", ...AGAIN }),
    ],
    "E",
  );
  const reply = ask("go");
  await restart();
  const { success, outputs } = (await reply).data;
  expect([success, names().join("")]).toEqual([true, "ABCDEEF"]);
  expect(outputs).toMatchObject(Object.fromEntries(ran().map(({ name, nonce }) => [name, nonce])));
  expect(ran()[4].idempotencyKey).toBe(ran()[5].idempotencyKey);
});

test("an effect that was cut off is not repeated, and takes its failure route", async () => {
  const tell = { node: "Tell", type: "echo", inputs: "error" };
  const { ask, restart, names } = await office([work("Pay", { ok: "Done", fail: "Tell" }), work("Done"), tell], "Pay");
  const reply = ask("go");
  await restart();
  expect((await reply).body).toContain("may or may not have taken effect");
  expect(names()).toEqual(["Pay"]);
});

test.each([
  ["an effect", {}, "ABC", false],
  ["an idempotent node", AGAIN, "ABBC", true],
  ["a pure node", { type: "think" }, "ABBC", true],
])("an effect keeps its result when the process dies as %s after it begins", async (_, kind, order, known) => {
  const rows = [work("A", { edge: "B" }), work("B", { edge: "C", ...kind }), work("C")];
  const { ask, restart, ran, names } = await office(rows, undefined, { dieAt: "B" });
  const reply = ask("go");
  await restart();
  const { success, outputs } = (await reply).data;
  expect([names().join(""), success, outputs.A]).toEqual([order, known, ran()[0].nonce]);
});

test("an agent and an expert who answer across the kill are each asked once", async () => {
  const [asked, answer] = [deferred(), deferred()];
  const slowly = (text) =>
    vi.fn(async () => {
      if (onTask.mock.calls.length + onQuestion.mock.calls.length === 2) asked.resolve();
      return answer.promise.then(() => text);
    });
  const [onTask, onQuestion] = [slowly("12"), slowly("approve")];
  const [valuer, boss] = [await team.answering("valuer", onTask), await team.answering("boss", onQuestion)];
  const rows = [
    work("A", { edge: "Value|Check" }),
    { node: "Value", type: "agent", context: `to:${valuer.jid}`, prompt: "Worth?", output: "sum", edge: "Tell" },
    { node: "Check", type: "human", context: "interaction_type:approval", output: "ok", edge: "Tell" },
    { node: "Tell", type: "echo", inputs: "sum|ok", prompt: "{sum} {ok}" },
  ];
  const { ask, restart, names } = await office(rows, undefined, { experts: [boss.jid] });
  const reply = ask("go");
  await asked.promise;
  await restart();
  answer.resolve();
  expect((await reply).body).toBe("12 True");
  expect([names(), onTask.mock.calls.length, onQuestion.mock.calls.length]).toEqual([["A"], 1, 1]);
});

test("killed after a pause was answered, the run keeps the answer and ends once", async () => {
  const rows = [
    work("A", { edge: "Wait" }),
    { node: "Wait", type: "suspend", output: "word", edge: "B" },
    work("B", { edge: "C" }),
    work("C", AGAIN),
  ];
  const { ask, restart, names } = await office(rows, "C");
  expect((await ask("go")).data.status).toBe("paused");
  const reply = ask("now");
  await restart();
  expect((await reply).data).toMatchObject({ success: true, outputs: { word: "now" } });
  expect((await ask("anew")).data.status).toBe("paused");
  expect(names().join("")).toBe("ABCCA");
});
