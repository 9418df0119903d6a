import { execFile } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { DatabaseSync } from "@photostructure/sqlite";
import { LLMProvider } from "@threadbus/llm";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { scratch } from "../../../test/scratch.ts";
import { contract } from "../test/contract.ts";
import { countingEmbedder, meanings } from "../test/embedder.ts";
import { Chroma, KnowledgeBase } from "./index.ts";

describe("the embedded index", () => {
  contract(() => {
    const path = join(scratch(), "knowledge.db");
    return (options) => KnowledgeBase.open({ path, ...options });
  });
});

async function open(options) {
  const knowledge = await KnowledgeBase.open(options);
  onTestFinished(() => knowledge.close());
  return knowledge;
}

const found = async (knowledge, query) => (await knowledge.search(query)).map(({ id }) => id);

test("stop words count only as acronyms, or when a query has nothing else", async () => {
  const knowledge = await open();
  await knowledge.add([
    { id: "hamlet", content: "To be, or not to be" },
    { id: "it", content: "IT desk" },
    { id: "hr", content: "HR desk" },
  ]);
  expect(await found(knowledge, "to be or not to be")).toEqual(["hamlet"]);
  expect(await found(knowledge, "to be at HR")).toEqual(["hr"]);
  expect(await found(knowledge, "Who is in IT, Bob?")).toEqual(["it"]);
});

test("a search sees what another connection to the file has added, changed and deleted", async () => {
  const path = join(scratch(), "knowledge.db");
  const [reader, writer] = [await open({ path }), await open({ path })];
  await writer.add(["a", "b"].map((id) => ({ id, content: "apple" })));
  expect(await found(reader, "apple")).toEqual(["a", "b"]);
  await writer.delete("a");
  await writer.update("b", { content: "pear" });
  await writer.add([{ id: "c", content: "apple" }]);
  expect([await found(reader, "apple"), await found(reader, "pear")]).toEqual([["c"], ["b"]]);
});

test("scores after much rewriting equal those of a new index", async () => {
  const documents = (word) =>
    Array.from({ length: 700 }, (_, n) => ({ id: `${n}`, content: `${word} n${n % 7} `.repeat(1 + (n % 3)) }));
  const worn = await open();
  for (const word of ["apple", "pear", "plum", "fig", "lime"]) {
    await worn.add(documents(word));
    const twin = await open();
    await twin.add(documents(word));
    expect(await worn.search(`apple n3 ${word}`)).toEqual(await twin.search(`apple n3 ${word}`));
  }
});

test("the first search, which scans, gives what later ones do", async () => {
  const word = fc.constantFrom("cat", "cats", "catalog", "scat", "2", "22", "退款", "𠮷", "คืน", "é", "(a|b)*", "\\");
  const text = fc.array(word, { maxLength: 12 }).map((words) => words.join(" "));
  const agrees = async (texts, query) => {
    const knowledge = await open();
    await knowledge.add(texts.map((content) => ({ content })));
    expect(await knowledge.search(query, { k: 9 })).toEqual(await knowledge.search(query, { k: 9 }));
  };
  await fc.assert(fc.asyncProperty(fc.array(text, { maxLength: 9 }), text, agrees), { numRuns: 50 });
});

test("similarity search gives the exact nearest, in order", async () => {
  const raw = (text) => Array.from({ length: 33 }, (_, at) => Math.sin(Number(text) * (at + 1) ** 2));
  const cosine = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0) / Math.hypot(...a) / Math.hypot(...b);
  const knowledge = await open({ embedder: (texts) => texts.map(raw) });
  const texts = Array.from({ length: 501 }, (_, n) => `${n + 1}`);
  await knowledge.add(texts.map((id, n) => ({ id, content: id, metadata: { third: n % 3 } })));
  for (const [query, filters] of [["7"], ["500"], ["0.37", { third: 0 }]]) {
    const exact = texts
      .filter((_, n) => !filters || n % 3 === 0)
      .map((id) => ({ id, score: cosine(raw(id), raw(query)) }));
    const best = exact.sort((a, b) => b.score - a.score).slice(0, 20);
    const results = await knowledge.search(query, { k: 20, searchType: "similarity", filters });
    expect(results).toMatchObject(best.map(({ id, score }) => ({ id, score: expect.closeTo(score, 5) })));
  }
});

test("deleted text does not stay in the file", async () => {
  const path = join(scratch(), "knowledge.db");
  const knowledge = await open({ path });
  await knowledge.add([
    { id: "a", content: "my zebrasecret" },
    { id: "b", content: "my lionsecret" },
  ]);
  await knowledge.delete("a");
  await knowledge.close();
  expect(["zebrasecret", "lionsecret"].map((word) => readFileSync(path).includes(word))).toEqual([false, true]);
});

test("an index made without an embedder gains vectors, and then cannot be changed without one", async () => {
  const path = join(scratch(), "knowledge.db");
  const plain = await open({ path });
  await plain.add([{ id: "refunds", content: "Refunds take five days." }]);
  await expect(plain.search("money", { searchType: "mmr" })).rejects.toThrow(/needs an embedder/);
  expect(await found(await open({ path, embedder: countingEmbedder() }), "money")).toEqual(["refunds"]);
  expect(await found(plain, "refund")).toEqual(["refunds"]);
  await expect(plain.add([{ content: "More." }])).rejects.toThrow(/embedded with meanings/);
});

test.each([
  ["openai", "/embeddings", (vectors) => ({ data: vectors.map((embedding, index) => ({ index, embedding })) })],
  ["ollama", "/api/embed", (embeddings) => ({ embeddings })],
])("%s embeds through its SDK", async (vendor, route, reply) => {
  const server = createServer(async (request, response) => {
    const { input } = JSON.parse(Buffer.concat(await request.toArray()).toString());
    response.writeHead(request.url === route ? 200 : 404, { "content-type": "application/json" });
    response.end(JSON.stringify(reply(meanings(input))));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const baseUrl = `http://127.0.0.1:${server.address().port}`;
  const knowledge = await open({ embedder: new LLMProvider({ model: `${vendor}/small`, apiKey: "key", baseUrl }) });
  await knowledge.add([
    { id: "cat", content: "A kitten." },
    { id: "refunds", content: "Refunds take five days." },
  ]);
  expect((await found(knowledge, "money"))[0]).toBe("refunds");
});

test.each([
  ["throws", () => Promise.reject(new Error("no credit")), "provider_failed"],
  ["gives one vector for a list", () => [0.1, 0.2], "invalid_output"],
  ["gives too few vectors", () => [[1]], "invalid_output"],
  ["gives NaN", (texts) => texts.map(() => [Number.NaN]), "invalid_output"],
])("an embedder that %s stores nothing", async (_, embedder, code) => {
  const knowledge = await open({ embedder });
  await expect(knowledge.add([{ content: "a" }, { content: "b" }])).rejects.toMatchObject({ code });
  expect(await knowledge.count()).toBe(0);
});

test("a signal ends a search whose embedder hangs", async () => {
  const knowledge = await open({ embedder: () => new Promise(() => {}) });
  await expect(knowledge.search("a", { signal: AbortSignal.timeout(10) })).rejects.toMatchObject({ code: "timeout" });
});

test("a local model without its package says how to install it", async () => {
  const knowledge = await open({ embedder: "local/Xenova/all-MiniLM-L6-v2" });
  await expect(knowledge.search("a")).rejects.toThrow("npm install @huggingface/transformers");
});

test("bad input is refused in one line, and changes nothing", async () => {
  const knowledge = await open();
  const circle = {};
  circle.self = circle;
  const deep = Array.from({ length: 50 }).reduce((inner) => ({ $and: [inner] }), {});
  const filters = [
    "team",
    [],
    new Map([["a", 1]]),
    deep,
    { team: undefined },
    { team: {} },
    { team: ["a"] },
    { team: new Date() },
    { $not: {} },
    { $and: {} },
    { $or: [null] },
    { year: { $gt: "2020" } },
    { year: { $between: 1 } },
    { team: { $in: "a" } },
  ];
  const options = [
    { k: 0 },
    { k: 1.5 },
    { k: "4" },
    { k: 1e6 },
    { searchType: "fuzzy" },
    { threshold: "high" },
    { lambdaMult: 2 },
  ];
  const documents = [
    "text",
    { content: 1 },
    { id: 7, content: "" },
    { id: "a\0", content: "" },
    { content: "", metadata: circle },
  ];
  const calls = [
    ...filters.map((filters) => () => knowledge.search("a", { filters })),
    ...options.map((each) => () => knowledge.search("a", each)),
    ...documents.map((bad) => () => knowledge.add([{ content: "good" }, bad])),
    () => knowledge.search(undefined),
    () => knowledge.add("text"),
    () => knowledge.delete({ team: "a" }),
    () => knowledge.delete(),
    () => KnowledgeBase.open("knowledge.db"),
    () => KnowledgeBase.open({ path: "http://localhost:8000" }),
    () => KnowledgeBase.open({ embedder: {} }),
    () => Chroma.open({}),
    () => Chroma.open({ embedder: meanings, url: "localhost:8000" }),
  ];
  for (const call of calls)
    await expect(call()).rejects.toMatchObject({ code: "invalid_input", message: expect.stringMatching(/^.+\.$/) });
  expect(await knowledge.count()).toBe(0);
});

test("a file that is no knowledge base is refused untouched", async () => {
  const path = join(scratch(), "notes.txt");
  writeFileSync(path, "My notes, which are not a database.");
  await expect(KnowledgeBase.open({ path })).rejects.toMatchObject({ code: "store_failed" });
  expect(readFileSync(path, "utf8")).toBe("My notes, which are not a database.");
});

test.for([
  ["an index from a newer release", "PRAGMA user_version = 99", /from a newer Threadbus.*Upgrade/],
  ["another program's database", "PRAGMA application_id = 0; PRAGMA journal_mode = DELETE", /of another kind/],
])("%s is refused untouched", async ([, change, complaint]) => {
  const [folder, original] = [scratch(), join(scratch(), "made.db")];
  const made = await open({ path: original });
  await made.add([{ content: "apple" }]);
  await made.close();
  const path = join(folder, "knowledge.db");
  copyFileSync(original, path);
  const database = new DatabaseSync(path);
  database.exec(change);
  database.close();
  const bytes = readFileSync(path);
  await expect(KnowledgeBase.open({ path, embedder: meanings })).rejects.toMatchObject({
    code: "store_failed",
    message: expect.stringMatching(complaint),
  });
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ?? 0).toBe(0);
});

test("new, in the place of open, says what to write", () => {
  expect(() => new KnowledgeBase({ path: "knowledge.db" })).toThrow("await KnowledgeBase.open(options)");
});

test("a program that never closes its knowledge base gets its results and exits", async () => {
  const folder = scratch();
  writeFileSync(join(folder, "faq.md"), "Refunds take five days.");
  const program = `
    const { KnowledgeBase } = await import(${JSON.stringify(new URL("./index.ts", import.meta.url))});
    const knowledge = await KnowledgeBase.open({});
    await knowledge.ingest(process.argv[1]);
    console.log((await knowledge.search("refund"))[0].id);`;
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--import=tsx",
    "--input-type=module",
    "-e",
    program,
    folder,
  ]);
  expect(stdout).toBe("faq.md\n");
});
