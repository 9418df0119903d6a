// A WorkflowAgent in a process of its own. Its nodes of the type `work` write their names in a ledger.
import { randomUUID } from "node:crypto";
import { WorkflowAgent } from "threadbus";
import { note } from "../faults/ledger.ts";

const { ledger, hangAt, dieAt, ...options } = JSON.parse(process.argv[2]);
process.on("disconnect", () => process.exit());

/** At the node named `hangAt` the process waits to be killed, and at `dieAt` it kills itself without a wait. */
async function run({ name, idempotencyKey }): Promise<string> {
  const nonce = randomUUID();
  note(ledger, { type: "ran", name, nonce, idempotencyKey });
  if (name === dieAt) process.kill(process.pid, "SIGKILL");
  if (name === hangAt) await new Promise(() => {});
  return nonce;
}

await new WorkflowAgent({ ...options, nodeTypes: { work: { run }, think: { pure: true, run } } }).start();
note(ledger, { type: "online" });
