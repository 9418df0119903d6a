import { createRequire } from "node:module";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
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

// Each library here adds to every start. Any other loads with `await import()`, when it is used.
test.for([
  ["importing threadbus", "dist/index.js", [], ["@xmpp/client", "@xmpp/xml", "pino", "stemmer"]],
  ["threadbus --help", "bin/threadbus.js", ["--help"], ["commander"]],
])("%s loads no heavy library", async ([, script, args, allowed]) => {
  const env = { NODE_OPTIONS: `--import ${new URL("../package/list-libraries.mjs", import.meta.url)}` };
  const { code, stderr } = await run(args, { script: join(ROOT, script), env });
  // Any other package comes in through one of the manifest's.
  const loaded = JSON.parse(stderr).filter(
    (name) => name in manifest.dependencies || name in manifest.peerDependencies,
  );
  expect(code).toBe(0);
  expect(loaded).not.toEqual([]);
  expect(loaded.filter((name) => !allowed.includes(name))).toEqual([]);
});

const sources = { "index.js": await import("threadbus"), "testing.js": await import("threadbus/testing") };

test.for(Object.keys(sources))("%s has every public name, and the bundler has renamed no class", (file) => {
  const names = (module) => Object.fromEntries(Object.entries(module).map(([key, value]) => [key, value.name]));
  expect(names(createRequire(ROOT)(`./dist/${file}`))).toEqual(names(sources[file]));
});
