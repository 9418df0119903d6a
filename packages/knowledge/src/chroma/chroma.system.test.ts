import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { newId } from "@threadbus/core";
import { ChromaClient } from "chromadb";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { python } from "../../../../test/installed.ts";
import { agreesOnFilters, contract } from "../../test/contract.ts";
import { countingEmbedder, meanings } from "../../test/embedder.ts";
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
    // The client warns of its default embedder at each sight of a collection that Python made.
    vi.spyOn(console, "warn").mockImplementation(() => {});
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

  /** Fills a collection as SPADE-LLM does: from Python, with its own vectors and the client's default settings. */
  function theirs(rows, space) {
    const collectionName = newId();
    const script = `
import chromadb, json, sys
port, name, space, rows = json.load(sys.stdin)
settings = {"configuration": {"hnsw": {"space": space}}} if space else {}
collection = chromadb.HttpClient("127.0.0.1", port).get_or_create_collection(name, **settings)
if rows: collection.upsert(
    ids=[row["id"] for row in rows], documents=[row["content"] for row in rows],
    embeddings=[row["vector"] for row in rows], metadatas=[row.get("metadata") or None for row in rows])`;
    const embedded = rows.map((row) => ({ ...row, vector: meanings([row.content])[0] }));
    const input = JSON.stringify([port, collectionName, space, embedded]);
    execFileSync(interpreter, ["-c", script], { input, env: { ...process.env, ANONYMIZED_TELEMETRY: "False" } });
    return (embedder = meanings) => Chroma.open({ url, collectionName, embedder });
  }

  describe("a collection of other software", () => {
    const ROWS = [
      { id: "one", content: "Refund.", metadata: { source: "a.md", start_index: 0 } },
      { id: "mixed", content: "Refund refund refund parcel.", metadata: { source: "b.md", start_index: 70 } },
      { id: "many", content: "Refund parcel. ".repeat(9), metadata: {} },
      { id: "cat", content: "Kittens.", metadata: {} },
    ];

    test.each([
      [undefined, "mixed"],
      ["ip", "many"],
      ["cosine", "one"],
    ])("is searched by its distance, %s, and scored by cosine", async (space, nearest) => {
      const knowledge = await theirs(ROWS, space)();
      const query = "money money money";
      expect(await knowledge.search(query, { k: 1 })).toMatchObject([{ id: nearest }]);
      expect(await knowledge.search(query, { threshold: 0.9 })).toEqual([
        { ...ROWS[0], score: expect.closeTo(0.998, 2) },
        { ...ROWS[1], score: expect.closeTo(0.949, 2) },
      ]);
      const varied = await knowledge.search(query, { searchType: "mmr", k: 2, lambdaMult: 0.1 });
      expect(varied.map(({ id }) => id)).toEqual(["one", "cat"]);
      expect(await knowledge.search(query, { filters: { source: "b.md" } })).toMatchObject([{ id: "mixed" }]);
    });

    test("can be read, and is never changed", async () => {
      const client = new ChromaClient({ host: "127.0.0.1", port });
      const [open, collections] = [theirs(ROWS), await client.countCollections()];
      const embedder = countingEmbedder();
      const knowledge = await open(embedder);
      for (const change of [
        knowledge.add([{ content: "New" }]),
        knowledge.ingest(folderWith({ "a.md": "New" })),
        knowledge.update("one", { content: "New" }),
        knowledge.delete("one"),
      ].map((refused) => refused.catch((error) => error.message))) {
        expect(await change).toMatch(/other software, and is only read/);
      }
      await expect(knowledge.search("refund", { searchType: "hybrid" })).rejects.toThrow("has no keywords");
      expect(await knowledge.list()).toEqual(ROWS);
      expect(await knowledge.list({ offset: 1, limit: 2 })).toEqual(ROWS.slice(1, 3));
      expect([await knowledge.get("cat"), await knowledge.get("dog")]).toEqual([ROWS[3], undefined]);
      expect([await knowledge.count(), await client.countCollections()]).toEqual([4, collections]);
      expect(embedder.texts).toEqual(["Refund.", "refund"]);
    });

    test("refuses another model, unless it is empty", async () => {
      const open = theirs(ROWS);
      const reversed = (texts) => meanings(texts).map((vector) => vector.reverse());
      await expect(open(reversed)).rejects.toThrow(/other software \(6 dimensions\).*gives other vectors/);
      await expect(open(() => [[1, 0]])).rejects.toThrow("gives 2 dimensions");
      expect(await (await theirs([])(reversed)).search("refund")).toEqual([]);
    });

    test("is filtered as any other", async () => {
      const numbers = [-2, -1.5, -1, -0.5, 0, 0.1, 1, 1.5, 2, 1.7e12];
      const values = [...numbers, "1", "", true, false, [1, 2], [1.5], ["1", "a"], [true]];
      const rows = values.flatMap((a, at) =>
        [{ a }, { a, b: values.at(-at) }].map((metadata, n) => ({ id: `${at} ${n}`, content: "x", metadata })),
      );
      await agreesOnFilters(await theirs(rows)(), rows, { fields: ["a", "b", "#document", "c"], numbers });
    });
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
