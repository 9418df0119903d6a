import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { folderWith } from "../../test/files.ts";
import { FileSystemRetriever, KnowledgeBase } from "../index.ts";

async function open() {
  const knowledge = await KnowledgeBase.open();
  onTestFinished(() => knowledge.close());
  return knowledge;
}

const TREE = { "a.md": "A", "B.TXT": "B", "guides/c.md": "C", "guides/old/d.md": "D", "notes/e.txt": "E" };

describe("glob", () => {
  test.each([
    [{ glob: "*" }, ["B.TXT", "a.md"]],
    [{ glob: "**/*.txt" }, ["B.TXT", "notes/e.txt"]],
    [{ glob: "./guides/*.md" }, ["guides/c.md"]],
    [{ glob: "{guides/old,notes}/*" }, ["guides/old/d.md", "notes/e.txt"]],
    [{ glob: ["**/*.md", "!**/old/**"] }, ["a.md", "guides/c.md"]],
    [{ glob: "!guides/**" }, ["B.TXT", "a.md", "notes/e.txt"]],
    [{ glob: "*", extensions: ["md"] }, ["a.md"]],
  ])("%j takes %j", async (options, added) => {
    expect(await (await open()).ingest(folderWith(TREE), options)).toMatchObject({ added, skipped: [] });
  });

  test.each([{ glob: "**/*.md" }, { extensions: [".md"] }])(
    "narrowing to %j removes the folder's other files, and leaves the rest and other folders alone",
    async (narrower) => {
      const [knowledge, folder] = [await open(), folderWith(TREE)];
      await knowledge.ingest([folder, folderWith({ "other.txt": "Other" })]);
      expect(await knowledge.ingest(folder, narrower)).toMatchObject({
        removed: ["B.TXT", "notes/e.txt"],
        unchanged: ["a.md", "guides/c.md", "guides/old/d.md"],
      });
      expect(await knowledge.get("other.txt")).toBeDefined();
    },
  );

  test("a link is taken when only its own name matches, and folders out of reach are not entered", async () => {
    const folder = folderWith({ "a.txt": "A", "deep/b.md": "B" });
    symlinkSync(join(folder, "a.txt"), join(folder, "link.md"));
    symlinkSync(join(folder, "nowhere"), join(folder, "deep/broken.md"));
    expect(await (await open()).ingest(folder, { glob: "*.md" })).toMatchObject({ added: ["link.md"], skipped: [] });
  });

  test.each([[""], [[]], [3], ["/docs/*.md"], ["../*.md"], ["guides/"], [["*", "!"]]])(
    "%j is refused, and removes nothing",
    async (glob) => {
      const [knowledge, folder] = [await open(), folderWith(TREE)];
      await knowledge.ingest(folder);
      await expect(knowledge.ingest(folder, { glob })).rejects.toMatchObject({ code: "invalid_input" });
      expect(await knowledge.count()).toBe(5);
    },
  );
});

describe("loaders", () => {
  const cards = ({ bytes }) => `${bytes}`.split(";").map((content, card) => ({ content, metadata: { card } }));

  test("a loader gives a text or several documents, also in the place of a built-in reader", async () => {
    const knowledge = await open();
    const folder = folderWith({ "a.CARDS": "One;Two", "b.pdf": "scan", "c.txt": "Plain" });
    const loaders = { cards, ".pdf": async ({ path }) => `# Read\n\nfrom ${path.slice(-5)}` };
    await knowledge.ingest(folder, { loaders, metadata: { team: "it" } });
    expect(await knowledge.list()).toEqual([
      { id: "a.CARDS#part=1", content: "One", metadata: { card: 0, team: "it", source: "a.CARDS" } },
      { id: "a.CARDS#part=2", content: "Two", metadata: { card: 1, team: "it", source: "a.CARDS" } },
      { id: "b.pdf", content: "# Read\n\nfrom b.pdf", metadata: { team: "it", source: "b.pdf" } },
      { id: "c.txt", content: "Plain", metadata: { team: "it", source: "c.txt" } },
    ]);
  });

  test("it runs again only for a changed file, or when its own code has changed", async () => {
    const [knowledge, folder] = [await open(), folderWith({ "a.cards": "One;Two", "b.txt": "Plain" })];
    const loader = vi.fn(cards);
    for (const content of ["One;Two", "One;Two", "Three"])
      await knowledge.ingest(folderWith({ "a.cards": content }, folder), { loaders: { cards: loader } });
    expect([loader.mock.calls.length, await knowledge.count()]).toEqual([2, 2]);
    expect(await knowledge.ingest(folder, { loaders: { cards: () => "Four" } })).toMatchObject({
      updated: ["a.cards"],
      unchanged: ["b.txt"],
    });
  });

  test.each([
    [() => Promise.reject(new Error("OCR is down")), "Its loader failed: OCR is down"],
    [() => undefined, "Its loader gave undefined"],
    [() => [{ text: "One" }], "no content for document 1"],
    [() => [], "It has no text"],
    [() => new Promise(() => {}), "took more than 20 ms"],
  ])("a file is skipped when its loader is %s", async (loader, reason) => {
    const options = { loaders: { cards: loader }, fileTimeoutMs: 20 };
    expect((await (await open()).ingest(folderWith({ "a.cards": "One" }), options)).skipped).toEqual([
      { source: "a.cards", reason: expect.stringContaining(reason) },
    ]);
  });

  test("a loader that failed is tried again, and one that runs is told when the ingest is cancelled", async () => {
    const [knowledge, folder, stop] = [await open(), folderWith({ "a.cards": "One" }), new AbortController()];
    const loader = vi.fn(cards).mockRejectedValueOnce(new Error("Down"));
    await knowledge.ingest(folder, { loaders: { cards: loader } });
    expect((await knowledge.ingest(folder, { loaders: { cards: loader } })).added).toEqual(["a.cards"]);

    const stopping = vi.fn(() => stop.abort());
    const options = { loaders: { cards: (...args) => stopping(...args) }, signal: stop.signal };
    await expect(knowledge.ingest(folder, options)).rejects.toMatchObject({ code: "cancelled" });
    expect([stopping.mock.calls[0][1].signal.aborted, await knowledge.count()]).toEqual([true, 1]);
  });

  test.each([[[cards]], [new Map()], [{ ".a": "text" }], [{ ".tar.gz": cards }]])("%j is refused", async (loaders) => {
    await expect((await open()).ingest(folderWith({}), { loaders })).rejects.toMatchObject({ code: "invalid_input" });
  });

  test("a FileSystemRetriever takes a glob and loaders", async () => {
    const folder = folderWith({ "a.cards": "Walrus;Cat", "sub/b.md": "Walrus" });
    const retriever = new FileSystemRetriever({ folder, glob: "*", loaders: { cards } });
    expect(await retriever.search("walrus")).toMatchObject([{ id: "a.cards#part=1" }]);
  });
});
