import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { KnowledgeBase, LLMProvider } from "threadbus";
import { expect, onTestFinished, test } from "vitest";
import { meanings } from "../../packages/knowledge/test/embedder.ts";
import { pdf } from "../../packages/knowledge/test/files.ts";
import { folderWith, run } from "./command.ts";

async function embeddingServer() {
  const texts = [];
  const server = createServer(async (request, response) => {
    const { input } = JSON.parse(Buffer.concat(await request.toArray()).toString());
    texts.push(...input);
    response.setHeader("content-type", "application/json");
    response.end(JSON.stringify({ data: meanings(input).map((embedding, index) => ({ index, embedding })) }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const baseUrl = `http://127.0.0.1:${server.address().port}`;
  return { texts, baseUrl, env: { OPENAI_BASE_URL: baseUrl, OPENAI_API_KEY: "key" } };
}

test("a search embeds no index, and an index keeps the embedder that ingest was given", async () => {
  const { texts, env } = await embeddingServer();
  const cwd = folderWith({ "docs/a.pdf": pdf(["Refunds take five days.", { scanned: true }]) });
  const threadbus = (line) => run(line.split(" "), { cwd, env });
  expect((await threadbus("ingest docs")).stderr).toMatch(/^Skipped part of a\.pdf: Page 2 /);
  expect((await threadbus("search refund --embedder openai/small")).stderr).toMatch(/by keyword.*no vectors/);
  expect(texts).toEqual([]);

  await threadbus("ingest docs --embedder openai/small");
  writeFileSync(join(cwd, "docs/b.md"), "A kitten.");
  expect((await threadbus("ingest docs")).stdout).toMatch(/1 added/);
  expect((await threadbus("search cat -k 1")).stdout).toMatch(/^1\. b\.md /);
}, 120_000);

test("an embedder that had settings of its own is not guessed from its name", async () => {
  const { texts, baseUrl, env } = await embeddingServer();
  const path = join(folderWith({}), "k.db");
  const embedder = new LLMProvider({ model: "openai/small", apiKey: "key", baseUrl });
  const knowledge = await KnowledgeBase.open({ path, embedder });
  await knowledge.add([{ content: "A kitten." }]);
  await knowledge.close();
  expect((await run(["search", "kitten", "--index", path], { env })).stderr).toMatch(/by keyword.*openai\/small/);
  expect(texts).toEqual(["A kitten."]);
}, 60_000);
