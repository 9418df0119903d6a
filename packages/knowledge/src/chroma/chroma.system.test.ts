import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { newId } from "@threadbus/core";
import { ChromaClient } from "chromadb";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { python } from "../../../../test/installed.ts";
import { contract } from "../../test/contract.ts";
import { meanings } from "../../test/embedder.ts";
import { folderWith } from "../../test/files.ts";
import { Chroma } from "./chroma.ts";

const interpreter = python(["chromadb==1.5.9"]);

async function listening(handler) {
  const server = createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { port: server.address().port, url: `http://127.0.0.1:${server.address().port}`, close };
}

describe.skipIf(!interpreter)("Chroma", () => {
  let [server, folder, port, url] = [];

  beforeAll(async () => {
    const free = await listening();
    await free.close();
    ({ port, url } = free);
    folder = mkdtempSync(join(tmpdir(), "threadbus-chroma-"));
    const flags = ["run", "--path", folder, "--host", "127.0.0.1", "--port", `${port}`];
    server = spawn(join(dirname(interpreter), "chroma"), flags, {
      stdio: "ignore",
      env: { ...process.env, ANONYMIZED_TELEMETRY: "False" },
    });
    await vi.waitFor(() => fetch(`${url}/api/v2/heartbeat`), { timeout: 120_000, interval: 200 });
  });

  afterAll(async () => {
    if (server?.kill("SIGKILL")) await once(server, "exit");
    rmSync(folder, { recursive: true, force: true });
  });

  contract(() => {
    const collectionName = newId();
    return (options) => Chroma.open({ url, collectionName, ...options });
  });

  test.each([
    [6000, 4],
    [3000, 3072],
  ])(
    "%i vectors of %i dimensions go in batches, and a rerun adds no duplicates",
    { timeout: 600_000 },
    async (count, size) => {
      const embed = (texts) =>
        texts.map((text) => Float32Array.from({ length: size }, (_, at) => Math.sin(at + Number(text.slice(1)))));
      const knowledge = await Chroma.open({ url, collectionName: newId(), embedder: { model: "sines", embed } });
      const documents = Array.from({ length: count }, (_, n) => ({ id: `${n}`, content: `n${n}` }));
      await knowledge.add(documents);
      await knowledge.add(documents);
      expect(await knowledge.count()).toBe(count);
      expect(await knowledge.search("n2999", { searchType: "keyword" })).toMatchObject([{ id: "2999" }]);
    },
  );

  test("a file whose ingest broke off half-way leaves no chunk once it is deleted", async () => {
    let upserts = 0;
    const proxy = await listening(async (request, response) => {
      const body = Buffer.concat(await request.toArray());
      if (request.url.endsWith("/upsert") && body.includes("walrus") && ++upserts === 2)
        return response.writeHead(500).end("{}");
      const headers = { "content-type": "application/json" };
      const answer = await fetch(url + request.url, {
        method: request.method,
        headers,
        body: body.length ? body : undefined,
      });
      response.writeHead(answer.status, headers).end(await answer.text());
    });
    onTestFinished(proxy.close);
    const knowledge = await Chroma.open({ url: proxy.url, collectionName: newId(), embedder: meanings });
    const files = folderWith({ "a.csv": `name,kind\n${"Wally,walrus\n".repeat(400)}` });
    await expect(knowledge.ingest(files)).rejects.toMatchObject({ code: "store_failed" });
    expect(await knowledge.count()).toBeGreaterThan(0);
    rmSync(join(files, "a.csv"));
    await knowledge.ingest(files);
    expect(await knowledge.count()).toBe(0);
  });

  test("a collection of other software is refused untouched", async () => {
    const client = new ChromaClient({ host: "127.0.0.1", port });
    const theirs = await client.createCollection({ name: "theirs", embeddingFunction: null });
    await expect(Chroma.open({ url, collectionName: "theirs", embedder: meanings })).rejects.toThrow(/other software/);
    expect(await theirs.count()).toBe(0);
  });

  test("a collection of a newer release is refused untouched", async () => {
    const client = new ChromaClient({ host: "127.0.0.1", port });
    await client.createCollection({ name: "newer", embeddingFunction: null, metadata: { threadbus: 2 } });
    await expect(Chroma.open({ url, collectionName: "newer", embedder: meanings })).rejects.toThrow(/Upgrade/);
    const made = (await client.listCollections({ limit: 1000 })).filter(({ name }) => name.startsWith("newer"));
    expect(made.map(({ metadata }) => metadata)).toEqual([{ threadbus: 2 }]);
  });

  test("a server that is silent, refuses or is gone is named in the error", async () => {
    const other = await listening((request, response) => request.headers["x-token"] && response.writeHead(401).end());
    const open = (options) => Chroma.open({ url: other.url, embedder: meanings, ...options });
    const failure = (code) => ({ code, message: expect.stringContaining(other.url) });
    await expect(open({ timeoutMs: 100 })).rejects.toMatchObject(failure("timeout"));
    await expect(open({ headers: { "x-token": "wrong" } })).rejects.toMatchObject(failure("auth_failed"));
    await other.close();
    await expect(open()).rejects.toMatchObject(failure("unreachable"));
  });
});
