// Runs the table in csv-workflow.csv: read a file, have a model draft a reply, pause for an approval, send.
import { join } from "node:path";
import { LLMProvider, Workflow } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider(({ messages }) => messages.at(-1)?.content.match(/Refunds take \w+ working days/)?.[0] ?? "");

const workflow = await Workflow.load(join(import.meta.dirname, "csv-workflow.csv"), { provider });
let result = await workflow.run({ question: "When do I get my money back?" });

// A checkpoint is plain JSON, so the answer may come days later, in another process.
if (result.checkpoint) {
  console.log(`${result.status}: ${result.checkpoint.waiting[0]?.prompt}`);
  result = await workflow.resume(result.checkpoint, { action: "approve" });
}
console.log(`${result.status}: ${result.error?.message ?? result.outputs.outcome}`);
process.exitCode = result.success ? 0 : 1;
