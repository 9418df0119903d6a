import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { estimateTokens, McpClient } from "@threadbus/llm";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../../../../test/scratch.ts";
import { assistantWith } from "../../test/assistant.ts";
import { folderWith } from "../../test/files.ts";
import {
  CallbackSource,
  ContextSources,
  FileSystemRetriever,
  KeywordRetriever,
  KnowledgeBase,
  McpSource,
  RetrieverSource,
} from "../index.ts";
import { render, share } from "./budget.ts";

const using = (sources, options) => assistantWith(new ContextSources({ sources, ...options }));
const fixed = (label, items, options) => new CallbackSource({ label, retrieve: () => items, ...options });
const blocks = (prompt) => prompt.match(/^\(.*/gm) ?? [];

test("blocks are ranked within their source, and duplicates across sources go", async () => {
  const { prompt } = using([
    fixed("A", [
      "unscored",
      { text: "low", score: -1 },
      { text: "high", score: 9, uri: "u", chunk_id: 1 },
      { text: " " },
    ]),
    fixed("B", [" high ", { text: "reworded", uri: "u", chunkId: "1" }, { text: "same page", uri: "u" }]),
    fixed("C", [
      { text: "one", dedupe_key: "k" },
      { text: "two", dedupe_key: "k" },
    ]),
  ]);
  expect(blocks(await prompt("Hi"))).toEqual([
    "(A) [u] high",
    "(A) low",
    "(A) unscored",
    "(B) [u] same page",
    "(C) one",
  ]);
});

test("a source with many blocks or long ones does not starve the others", async () => {
  const many = Array.from({ length: 20 }, (_, n) => `many ${n}`);
  const { prompt } = using([fixed("LONG", ["x".repeat(50_000)]), fixed("MANY", many), fixed("LAST", ["small"])], {
    maxBlocks: 4,
    maxTokens: 100,
  });
  expect(blocks(await prompt("Hi"))).toEqual([
    expect.stringMatching(/^\(LONG\) x{300,360}…$/),
    "(MANY) many 0",
    "(MANY) many 1",
    "(LAST) small",
  ]);
});

test("any offers stay within the budget, and each source has a block in it", () => {
  const text = fc
    .tuple(fc.constantFrom("a ", "退", "🙂"), fc.integer({ min: 1, max: 2000 }))
    .map(([unit, times]) => unit.repeat(times));
  const holds = (sources, tokensEach) => {
    const offers = sources.map((texts, n) => ({
      name: `S${n}`,
      blocks: texts.map((text, at) => ({ text: `${n}.${at} ${text}` })),
    }));
    const maxTokens = tokensEach * offers.length;
    const kept = share(offers, { maxBlocks: 8, maxTokens });
    const rendered = kept.flatMap(({ name, blocks }) => blocks.map((block) => render(name, block)));
    expect(estimateTokens(rendered.join(""))).toBeLessThanOrEqual(maxTokens);
    expect(rendered.length).toBeLessThanOrEqual(8);
    expect(rendered.join("")).not.toMatch(/\p{Cs}/u);
    expect(kept.filter(({ blocks }) => blocks.length === 0)).toEqual([]);
  };
  fc.assert(
    fc.property(
      fc.array(fc.array(text, { minLength: 1 }), { minLength: 1, maxLength: 8 }),
      fc.integer({ min: 60, max: 900 }),
      holds,
    ),
  );
});

test("a source that throws, hangs or gives nonsense is logged, and the turn goes on", async () => {
  const signals = [];
  const sources = [
    new CallbackSource({ label: "THROWS", retrieve: () => Promise.reject(new Error("down")) }),
    new CallbackSource({ label: "HANGS", retrieve: ({ signal }) => new Promise(() => signals.push(signal)) }),
    { label: "NONSENSE", getBlocks: () => "text" },
    fixed("GOOD", ["fine"]),
  ];
  const { prompt, warnings } = using(sources, { timeoutMs: 20 });
  expect(blocks(await prompt("Hi"))).toEqual(["(GOOD) fine"]);
  expect(warnings.map(({ source }) => source).sort()).toEqual(["HANGS", "NONSENSE", "THROWS"]);
  expect(signals[0].aborted).toBe(true);
});

test("active sources are tools and stay out of the prompt", async () => {
  const documents = { refunds: "Refunds take five days.", parcels: "Parcels take two days." };
  const { prompt, call } = using([
    new RetrieverSource({
      label: "DOCS",
      retriever: new KeywordRetriever({ documents }),
      active: true,
      description: "The handbook",
    }),
    fixed("DOCS", ["both ways"], { active: true, passive: true }),
    fixed("PASSIVE", []),
  ]);
  expect(blocks(await prompt("refund"))).toEqual(["(DOCS#2) both ways"]);
  expect(JSON.parse((await call("list_context_sources", {})).content)).toEqual({
    sources: [{ name: "DOCS#1", description: "The handbook" }, { name: "DOCS#2" }],
  });
  for (const args of [{ query: "refund days", top_k: 1 }, { query_text: "refund" }]) {
    expect(await call("retrieve_context", { source: "DOCS#1", ...args })).toMatchObject({
      content: "(DOCS#1) [refunds] Refunds take five days.",
      sources: [{ uri: "refunds", content: "Refunds take five days." }],
    });
  }
  expect(await call("retrieve_context", { source: "PASSIVE", query: "a" })).toMatchObject({
    isError: true,
    content: expect.stringContaining("DOCS#1, DOCS#2"),
  });
});

test("a knowledge base gives each user the documents of their filter, and the reply carries them as sources", async () => {
  const retriever = await KnowledgeBase.open();
  await retriever.add(
    ["sales", "legal"].map((team) => ({
      content: `Refunds in ${team}.`,
      metadata: { team, source: `${team}.pdf`, page: 2 },
    })),
  );
  const filters = ({ user }) => ({ ann: { team: "legal" } })[user];
  const { assistant, prompt, warnings } = using([new RetrieverSource({ retriever, filters })]);
  expect((await assistant.chat("refund", { user: "ann" })).sources).toMatchObject([
    { uri: "legal.pdf", title: "page 2", content: "Refunds in legal." },
  ]);
  expect([await prompt("refund", { user: "stranger" }), warnings.length]).toEqual(["", 1]);
});

test("a folder's changes reach the prompt, also after a restart, and another folder in the same index does not", async () => {
  const [folder, path] = [
    folderWith({ "a.md": "# Refunds\nFive days.", "b.txt": "Refund forms." }),
    join(scratch(), "k.db"),
  ];
  const other = new FileSystemRetriever({ folder: folderWith({ "c.md": "Refund secrets." }), path });
  expect(await other.search("refund")).toMatchObject([{ metadata: { source: "c.md" } }]);
  const retriever = new FileSystemRetriever({ folder, path, refreshMs: 1 });
  const { prompt } = using([new RetrieverSource({ label: "FILES", retriever })]);
  expect(blocks(await prompt("refund"))).toEqual([
    "(FILES) [a.md: Refunds] # Refunds",
    "(FILES) [b.txt] Refund forms.",
  ]);
  await retriever.close();
  rmSync(join(folder, "a.md"));
  await expect.poll(async () => blocks(await prompt("refund"))).toEqual(["(FILES) [b.txt] Refund forms."]);
});

test("a callback's fields can be renamed, and it is given each finished turn", async () => {
  const stored = [];
  const source = new CallbackSource({
    label: "MemoryOS",
    retrieve: ({ user }) => stored.filter((page) => page.user === user),
    remember: ({ input, output, user }) => stored.push({ user, page: `${input} ${output}` }),
    fields: { text: "page" },
  });
  const { assistant, prompt } = using([source, fixed("READ_ONLY", [])]);
  await prompt("I cycle.", { user: "ann" });
  await assistant.stop();
  expect(blocks(await prompt("Hi", { user: "ann" }))).toEqual(["(MemoryOS) I cycle. OK"]);
});

test("the tools of a real MCP server are sources, in whatever form they answer", async () => {
  const options = {
    name: "search",
    command: process.execPath,
    args: [fileURLToPath(new URL("../../test/mcp-search.mjs", import.meta.url))],
  };
  const server = new McpClient(options);
  onTestFinished(() => server.close());
  const sources = [
    new McpSource({ server: options, tool: "plain" }),
    new McpSource({ server, tool: "items", label: "ITEMS" }),
    new McpSource({
      server,
      tool: "batch",
      label: "UltraRAG",
      arguments: ({ text, k }) => ({ query_list: [text], top_k: k }),
    }),
  ];
  const { prompt } = using(sources, { timeoutMs: 30_000 });
  expect(blocks(await prompt("cats"))).toEqual([
    "(search) About cats",
    "(ITEMS) [https://example.com/a] Better",
    "(ITEMS) Worse",
    "(UltraRAG) First on cats",
    "(UltraRAG) Second of 8",
  ]);
  expect(await prompt("nothing")).not.toContain("ITEMS");
});

test("a user's filter may be looked up asynchronously, and a look-up that misses reaches no retriever", async () => {
  const asked = [];
  const retriever = { search: async (_, { filters }) => asked.push(filters) && [] };
  const filters = async ({ user }) => ({ team: { ann: "sales" }[user] });
  const { prompt, warnings } = using([new RetrieverSource({ retriever, filters })]);
  for (const user of ["ann", "bob"]) await prompt("Hi", { user });
  expect([asked, warnings]).toMatchObject([[{ team: "sales" }], [{ err: { code: "invalid_input" } }]]);
});
