import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openai } from "../../packages/llm/test/dialects.ts";
import { KEY, modelServer } from "../../packages/llm/test/model-server.ts";
import { ROOT, run } from "./command.ts";

test("a program runs a whole team from the built package, and ends by itself in silence", async (context) => {
  const replies = [
    { calls: [["send_to_agent", { agent_id: "pilot@localhost", command: "When is high tide?" }]] },
    { calls: [["retrieve_documents", { query: "high tide" }]] },
    "At noon.",
    "We sail at noon.",
  ];
  const { baseUrl, seen } = await modelServer(openai, replies, context);
  const result = await run([KEY, baseUrl], { script: join(ROOT, "test/cli/whole-team.mjs") });
  expect(result).toEqual({ code: 0, stdout: "We sail at noon. almanac.md\n", stderr: "" });
  expect(seen[2].results[0]).toContain("High tide is at noon.");
});

/** The libraries that a built file loads before any of its code runs. */
function eagerLibraries(file, seen = new Set()) {
  if (seen.has(file)) return [];
  seen.add(file);
  const names = [
    ...readFileSync(join(ROOT, "dist", file), "utf8").matchAll(/^(?:import|export) (?:[^"\n]* from )?"([^"]+)";$/gm),
  ];
  return names.flatMap(([, name]) =>
    name.startsWith("./") ? eagerLibraries(name, seen) : name.startsWith("node:") ? [] : name,
  );
}

test("heavy libraries load only when they are used", () => {
  expect(new Set(eagerLibraries("index.js"))).toEqual(new Set(["@xmpp/client", "@xmpp/xml", "pino", "stemmer"]));
  expect(new Set(eagerLibraries("cli.js"))).toEqual(new Set(["commander"]));
});
