import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { openai } from "../packages/llm/test/dialects.ts";
import { KEY, modelServer } from "../packages/llm/test/model-server.ts";

test("the researcher example searches with the model's words, and answers from what it found", async (t) => {
  const hiccup = { status: 503, headers: { "retry-after": "0.001" } };
  const server = await modelServer(openai, ["refunds", hiccup, "Five working days."], t);
  const args = ["--import", "tsx", "examples/researcher.ts", openai.model, "When do I get my money?"];
  const { stdout } = await promisify(execFile)(process.execPath, args, {
    cwd: fileURLToPath(new URL("..", import.meta.url)),
    env: { PATH: process.env.PATH, OPENAI_BASE_URL: server.baseUrl, OPENAI_API_KEY: KEY },
    signal: t.signal,
  });
  expect(stdout).toMatch(/^Five working days\.\nSource: .*returns\.md\n/);
  expect(server.seen[2]).toMatchObject({
    system: expect.stringContaining("Refunds take five working days"),
    user: ["When do I get my money?"],
  });
}, 90_000);
