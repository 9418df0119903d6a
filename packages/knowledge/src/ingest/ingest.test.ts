import { renameSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import iconv from "iconv-lite";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../../../../test/scratch.ts";
import { countingEmbedder } from "../../test/embedder.ts";
import { docx, folderWith, pdf } from "../../test/files.ts";
import { KnowledgeBase, RecursiveCharacterTextSplitter } from "../index.ts";

async function open(options) {
  const knowledge = await KnowledgeBase.open(options);
  onTestFinished(() => knowledge.close());
  return knowledge;
}

async function ingested(files, options) {
  const knowledge = await open();
  const report = await knowledge.ingest(folderWith(files), options);
  return { knowledge, report, documents: await knowledge.list() };
}

const contents = async (knowledge) => (await knowledge.list()).map(({ content }) => content).sort();

test("Markdown is found by its headings and its front matter's title", async () => {
  const { knowledge } = await ingested({
    "a.md": '---\ntitle: "Handbook"\ndraft: true\n---\n# Refunds\nIntro.\n## Timing\nFive days.',
  });
  expect(await knowledge.search("handbook refund days", { k: 1 })).toMatchObject([
    { content: "## Timing\nFive days.", metadata: { source: "a.md", title: "Handbook", heading: "Timing" } },
  ]);
  expect(await knowledge.search("refund", { filters: { heading: "Timing" } })).toHaveLength(1);
  expect(await knowledge.search("draft")).toEqual([]);
});

test("HTML gives what a reader sees", async () => {
  const html = `<html><head><meta charset="koi8-r"><title>Q &amp; A</title><style>p{}</style></head><body><nav>Menu</nav>
    <h2>Re<b>funds</b></h2><p>5&nbsp;days, <a href="/x">да</a>.<script>secret()</script><pre># no heading</pre>
    <table><tr><th>Plan<th>Price<tr><td><p>Basic</p><td>5</table><ul><li>One<li>Two</ul>`;
  expect((await ingested({ "a.HTM": iconv.encode(html, "koi8-r") })).documents).toEqual([
    {
      id: "a.HTM",
      content:
        "## Refunds\n\n5 days, да.\n\n````\n# no heading\n````\n\n| Plan | Price |\n| Basic | 5 |\n\n- One\n- Two",
      metadata: { source: "a.HTM", title: "Q & A" },
    },
  ]);
});

test("a PDF gives its pages, and a DOCX its headings and tables", async () => {
  const { knowledge } = await ingested({
    "A.PDF": pdf(["Welcome.", "", "The café opens at ni-\nne."]),
    "b.docx": await docx([["Heading1", "Prices"], { rows: [["Basic", "5 €"]] }, ["Heading1", "Refunds"], "Five days."]),
  });
  expect(await knowledge.search("cafe")).toMatchObject([
    { id: "A.PDF#page=3", content: "The café opens at nine.", metadata: { source: "A.PDF", page: 3 } },
  ]);
  expect(await knowledge.search("basic")).toMatchObject([
    { content: "# Prices\n\n| Basic | 5 € |", metadata: { heading: "Prices" } },
  ]);
});

test("the scanned pages of a PDF are named, each time, also under a stamp; blank and short pages are not", async () => {
  const scan = { scanned: true };
  const stamped = { ...scan, text: "Scanned with CamScanner" };
  const illustrated = { ...scan, text: "A caption that says enough.\n".repeat(5) };
  const folder = folderWith({
    "mixed.pdf": pdf(["Welcome.", scan, "", stamped, scan, scan, illustrated]),
    "whole.pdf": pdf(["Welcome.", "", "3"]),
  });
  const knowledge = await open();
  const partial = [{ source: "mixed.pdf", reason: expect.stringMatching(/^Pages 2, 4-6 .*OCR/) }];
  expect(await knowledge.ingest(folder)).toMatchObject({ added: ["mixed.pdf", "whole.pdf"], partial, skipped: [] });
  expect(await knowledge.ingest(folder)).toMatchObject({ unchanged: ["mixed.pdf", "whole.pdf"], partial });
  folderWith({ "mixed.pdf": pdf(["Welcome.", "Now with text."]) }, folder);
  expect((await knowledge.ingest(folder)).partial).toEqual([]);
});

test("text in a font that cannot be decoded is not dropped in silence, nor taken for a scan", async () => {
  const { report } = await ingested({
    "all.pdf": pdf([{ shiftJis: "95d48be0" }]),
    "some.pdf": pdf([{ text: "Refunds", shiftJis: "95d48be0" }]),
  });
  const reason = expect.stringContaining("Japanese");
  expect(report).toMatchObject({ skipped: [{ source: "all.pdf", reason }], partial: [{ source: "some.pdf", reason }] });
});

test("the fields of a DOCX keep their text, and its equations are named as left out", async () => {
  const run = (text) => `<w:r><w:t>${text}</w:t></w:r>`;
  const math = "http://schemas.openxmlformats.org/officeDocument/2006/math";
  const { documents, report } = await ingested({
    "field.docx": await docx([
      { xml: `<w:p>${run("Pay ")}<w:fldSimple w:instr="REF a>b">${run("Acme")}</w:fldSimple><w:fldSimple/></w:p>` },
    ]),
    "math.docx": await docx([
      "Area",
      { xml: `<w:p><m:oMath xmlns:m="${math}"><m:r><m:t>x</m:t></m:r></m:oMath></w:p>` },
    ]),
  });
  expect(documents[0].content).toBe("Pay Acme");
  expect(report.partial).toEqual([{ source: "math.docx", reason: expect.stringContaining("equations") }]);
});

test("progress names each file before it is read", async () => {
  const steps = [];
  await ingested({ "a.md": "One.", "b.md": "Two." }, { onProgress: (step) => steps.push(Object.values(step).join()) });
  expect(steps).toEqual(["0,2,a.md", "1,2,b.md", "2,2,b.md"]);
});

test.each([
  ["commas", 'name,price,note\nZoë,5,"a, b; c"\nBob,007,\n'],
  ["semicolons and CRLF", 'name;price;note\r\nZoë;5;"a, b; c"\r\nBob;007;\r\n'],
  ["tabs, in UTF-16", iconv.encode("name\tprice\tnote\nZoë\t5\ta, b; c\nBob\t007\n", "utf-16le", { addBOM: true })],
  ["Excel's hint, in Windows-1252", iconv.encode("sep=|\nname|price|note\nZoë|5|a, b; c\nBob|007|\n", "windows-1252")],
  ["a title, padding and empty rows", 'Price list,,\n,,\n name , price , note \n\nZoë, 5, "a, b; c"\n,,\nBob,007,\n'],
])("a table with %s gives one document for each row", async (_, table) => {
  const { knowledge } = await ingested({ "t.csv": table });
  expect(await knowledge.list({ filters: { row: { $gte: 1 } } })).toEqual([
    {
      id: "t.csv#row=1",
      content: "name: Zoë\nprice: 5\nnote: a, b; c",
      metadata: { source: "t.csv", row: 1, name: "Zoë", price: 5, note: "a, b; c" },
    },
    {
      id: "t.csv#row=2",
      content: "name: Bob\nprice: 007",
      metadata: { source: "t.csv", row: 2, name: "Bob", price: "007" },
    },
  ]);
});

test.each([
  ['a,price\nx,"1,234.50"\nx,20.0\nx,1.5E+01', [1234.5, 20, 15]],
  ["a;price\nx;1.234,50\nx;1 234,5\nx;1.000", [1234.5, 1234.5, 1000]],
  ["a;price\nx;1.5\nx;1.250", [1.5, 1.25]],
  ["```csv\na,price\nx,n/a\nx,12345678901234567890\n```\n", ["n/a", "12345678901234567890"]],
])("the numbers of %j can be filtered as %j", async (table, prices) => {
  expect((await ingested({ "t.csv": table })).documents.map(({ metadata }) => metadata.price)).toEqual(prices);
});

test("JSON may have comments, last commas and Python's NaN", async () => {
  const { documents } = await ingested({ "r.json": '// Export\n[{"url": "http://a/*,]", /* unset */ "n": NaN,},]' });
  expect(documents).toMatchObject([{ content: "url: http://a/*,]\nn: NaN" }]);
});

test("colour codes, NULs and trailing space are dropped", async () => {
  const { documents } = await ingested({ "a.txt": "\x1b[32mRefunds\x1b[0m \r\nare quick\0\r\n \r\n" });
  expect(documents).toMatchObject([{ content: "Refunds\nare quick" }]);
});

test("decomposed accents and no-break spaces give the same text, sources and filter values", async () => {
  const files = { "Zoë.csv": "prénom,n\nZoë Müller,1\n", "é.md": "# Café crème\nOui." };
  const respelled = Object.entries(files).map((file) =>
    file.map((text) => text.normalize("NFD").replace(/(?<=\S\S) /g, "\u00a0")),
  );
  const { documents } = await ingested(Object.fromEntries(respelled));
  expect(documents).toHaveLength(2);
  expect(documents).toEqual(expect.arrayContaining((await ingested(files)).documents));
});

test("merged cells leave the other cells of a table in their columns", async () => {
  const html = `<table><tr><th>Region<th>Plan<th>Price<tr><td rowspan=2>North<td>Basic<td rowspan=2>5<tr><td>Plus
    <tr><td colspan=2>All<td>9</table>`;
  expect((await ingested({ "a.html": html })).documents[0].content).toBe(
    "| Region | Plan | Price |\n| North | Basic | 5 |\n| North | Plus | 5 |\n| All |  | 9 |",
  );
});

test("no cell is lost to a repeated, missing or reserved column name", async () => {
  const { documents } = await ingested({ "t.csv": 'a,a,,source\n1,2,3,web,"say ""hi""" x\n' });
  expect(documents[0].content).toMatch(/^a: 1\na 2: 2\ncolumn 3: 3\nsource: web\ncolumn 5: .*hi.* x$/);
  expect(documents[0].metadata.source).toBe("t.csv");
});

test("JSON as a list, wrapped or in lines gives the same records", async () => {
  const records = [
    '{"id":12345678901234567890,"text":"Five days.","tags":["a","b"]}',
    '{"author":{"name":"Zoë"},"none":null}',
  ];
  for (const text of [`[${records}]`, `{"items":[${records}]}`, `\ufeff${records.join("\r\n\r\n")}\r\n`]) {
    expect((await ingested({ "r.json": text })).documents).toEqual([
      {
        id: "r.json#row=1",
        content: "id: 12345678901234567890\ntext: Five days.\ntags: a, b",
        metadata: { source: "r.json", row: 1, id: "12345678901234567890", text: "Five days.", tags: ["a", "b"] },
      },
      { id: "r.json#row=2", content: "author.name: Zoë", metadata: { source: "r.json", row: 2, none: null } },
    ]);
  }
});

test("files that cannot be read are named with the reason, each time, and the rest go in", async () => {
  const folder = folderWith({
    "broken.docx": "PK nonsense",
    "broken.json": '{"a": 1,',
    "broken.jsonl": '{"a":1}\n{"a":',
    "broken.pdf": "%PDF-1.4 nonsense",
    "empty.md": " \n",
    "good.txt": "Fine.",
    "huge.txt": "x".repeat(5000),
    "photo.png": "",
    "quote.csv": 'a,b\n"open,1\n',
    "scan.pdf": pdf([{ scanned: true }]),
    "zeros.txt": Buffer.alloc(99),
  });
  symlinkSync("nowhere", join(folder, "dangling.md"));
  const knowledge = await open();
  const progress = [];
  const report = await knowledge.ingest(folder, { maxFileBytes: 4000, onProgress: (step) => progress.push(step) });
  expect(report.added).toEqual(["good.txt"]);
  const reasons = {
    "broken.docx": /as DOCX/,
    "broken.json": /not valid JSON/,
    "broken.jsonl": /^Line 2/,
    "broken.pdf": /as PDF/,
    "dangling.md": /does not exist/,
    "empty.md": /no text/,
    "huge.txt": /^It has 5,000 bytes/,
    "photo.png": /not a supported type/,
    "quote.csv": /as CSV.*line 2/,
    "scan.pdf": /OCR/,
    "zeros.txt": /binary/,
  };
  expect(Object.fromEntries(report.skipped.map(({ source, reason }) => [source, reason]))).toEqual(
    Object.fromEntries(Object.entries(reasons).map(([source, reason]) => [source, expect.stringMatching(reason)])),
  );
  expect(progress.at(-1)).toEqual({ done: 11, total: 11, source: "zeros.txt" });
  expect(await knowledge.ingest(folder)).toMatchObject({
    added: ["huge.txt"],
    skipped: report.skipped.filter(({ source }) => source !== "huge.txt"),
  });
});

test("a file that takes too long is given up, and the next ingest works", async () => {
  const knowledge = await open();
  const slow = folderWith({ "slow.html": "<p>word</p>".repeat(500_000) });
  expect((await knowledge.ingest(slow, { fileTimeoutMs: 20 })).skipped).toEqual([
    { source: "slow.html", reason: expect.stringContaining("more than 20 ms") },
  ]);
  expect((await knowledge.ingest(folderWith({ "a.txt": "Fine." }))).added).toEqual(["a.txt"]);
});

test("hidden folders and packages are left out, and links lead to each file once", async () => {
  const outer = folderWith({
    "beside.md": "x",
    "other/b.md": "x",
    "docs/z/a.md": "x",
    "docs/.git/x.md": "x",
    "docs/node_modules/p/x.md": "x",
    "docs/~$lock.docx": "x",
  });
  for (const [link, target] of Object.entries({ "z/loop": "..", up: "..", alias: "z", linked: "../other" }))
    symlinkSync(target, join(outer, "docs", link));
  expect(await (await open()).ingest(join(outer, "docs"))).toMatchObject({
    added: ["z/a.md", "linked/b.md"],
    skipped: [],
  });
});

test("a missing folder is an error of one line, and removes nothing", async () => {
  const [knowledge, folder] = [await open(), folderWith({ "a.md": "One." })];
  await knowledge.ingest(folder);
  rmSync(folder, { recursive: true });
  await expect(knowledge.ingest(folder)).rejects.toMatchObject({
    code: "invalid_input",
    message: `${folder} does not exist. Check the path.`,
  });
  expect(await knowledge.count()).toBe(1);
});

test("two folders with a file of one name keep both, each with its metadata", async () => {
  const knowledge = await open();
  const [sales, legal] = [folderWith({ "faq.md": "Sales." }), folderWith({ "faq.md": "Legal." })];
  await knowledge.ingest(sales, { metadata: { team: "sales" } });
  await knowledge.ingest(legal, { metadata: { team: "legal" } });
  expect(await knowledge.list({ filters: { team: "legal" } })).toMatchObject([
    { content: "Legal.", metadata: { source: "faq.md" } },
  ]);
  rmSync(join(legal, "faq.md"));
  await knowledge.ingest(legal);
  expect(await contents(knowledge)).toEqual(["Sales."]);
});

test("namesakes with the same metadata are told apart by their folders, also after a move", async () => {
  const knowledge = await open();
  const folder = folderWith({ "sales/faq.md": "Sales.", "legal/faq.md": "Legal.", "old/legal/faq.md": "Old." });
  const ingest = (...names) => knowledge.ingest(names.map((name) => join(folder, name)));
  const sources = ["faq.md", "legal/faq.md", "old/legal/faq.md"];
  expect((await ingest("sales", "legal", "old/legal")).added).toEqual(sources);
  renameSync(join(folder, "legal"), join(folder, "law"));
  expect((await ingest("sales", "law", "old/legal/faq.md")).unchanged).toEqual(sources);
  expect((await knowledge.list()).map(({ metadata }) => metadata.source)).toEqual(sources);
});

test.each([
  ["another owner brings the same file", (team) => ({ "faq.md": "Same.", [`${team}.md`]: team }), true],
  ["another has a file of the same name and size", (team) => ({ "faq.md": team, [`${team}.md`]: team })],
  ["another has only such a file", (team) => ({ "faq.md": team })],
  ["another has the same licence", (team) => ({ "licence.md": "Same.", [`${team}.md`]: team })],
])("a folder that was thrown away keeps its documents when %s", async (_, filesOf, owned) => {
  const knowledge = await open();
  const expected = [];
  for (const team of ["sales", "legal"]) {
    const upload = folderWith(filesOf(team));
    await knowledge.ingest(upload, { metadata: owned && { team } });
    rmSync(upload, { recursive: true });
    expected.push(...Object.values(filesOf(team)));
  }
  expect(await contents(knowledge)).toEqual(expected.sort());
});

test("a link that is pointed at a new release leaves nothing of the old one", async () => {
  const knowledge = await open();
  const folder = folderWith({ "1/a.md": "Old.", "1/b.md": "Gone.", "2/a.md": "New." });
  const current = join(folder, "current");
  symlinkSync("1", current);
  await knowledge.ingest(current);
  rmSync(current);
  symlinkSync("2", current);
  expect(await knowledge.ingest(current)).toMatchObject({ updated: ["a.md"], removed: ["b.md"] });
  expect(await contents(knowledge)).toEqual(["New."]);
});

test("the ingest of a moved folder may be interrupted", async () => {
  const knowledge = await open();
  const folder = folderWith(Object.fromEntries(Array.from({ length: 70 }, (_, n) => [`old/${n}.txt`, `Text ${n}`])));
  await knowledge.ingest(join(folder, "old"));
  renameSync(join(folder, "old"), join(folder, "new"));
  const stop = new AbortController();
  const onProgress = ({ done }) => done === 66 && stop.abort();
  await expect(knowledge.ingest(join(folder, "new"), { signal: stop.signal, onProgress })).rejects.toThrow();
  expect([(await knowledge.ingest(join(folder, "new"))).unchanged.length, await knowledge.count()]).toEqual([70, 70]);
});

test("ingesting a part of a folder again leaves its sources as they are", async () => {
  const [knowledge, folder] = [await open(), folderWith({ "hr/a.md": "One.", "hr/b.md": "Two.", "c.md": "Three." })];
  await knowledge.ingest(folder);
  renameSync(join(folder, "hr/b.md"), join(folder, "hr/d.md"));
  expect(await knowledge.ingest(join(folder, "hr"))).toMatchObject({
    unchanged: ["hr/a.md"],
    removed: ["hr/b.md"],
    added: ["hr/d.md"],
  });
  expect((await knowledge.ingest(folder)).unchanged).toEqual(["c.md", "hr/a.md", "hr/d.md"]);
});

test("touching, moving and naming files again costs no embedding and adds no duplicate", async () => {
  const embedder = countingEmbedder();
  const knowledge = await open({ embedder });
  const [folder, moved] = [
    folderWith({ "sub/a.md": "One.", "b.md": "Two.", "c.md": "Three." }),
    join(scratch(), "moved"),
  ];
  await knowledge.ingest(folder);
  utimesSync(join(folder, "b.md"), 1, 1);
  expect((await knowledge.ingest([join(folder, "sub/a.md"), join(folder, "b.md")])).unchanged).toEqual([
    "sub/a.md",
    "b.md",
  ]);
  renameSync(folder, moved);
  rmSync(join(moved, "c.md"));
  expect(await knowledge.ingest(moved)).toMatchObject({ unchanged: ["b.md", "sub/a.md"], removed: ["c.md"] });
  expect([await contents(knowledge), embedder.texts.length]).toEqual([["One.", "Two."], 3]);
});

test("a change that keeps the size and the date is seen, and a file that turns bad loses its chunks", async () => {
  const [knowledge, folder] = [await open(), folderWith({ "a.md": "One.", "b.json": '{"a":1}' })];
  utimesSync(join(folder, "a.md"), 1, 1);
  await knowledge.ingest(folder);
  folderWith({ "a.md": "Two.", "b.json": "{" }, folder);
  utimesSync(join(folder, "a.md"), 1, 1);
  await knowledge.ingest(folder);
  expect(await contents(knowledge)).toEqual(["Two."]);
});

test("another splitter, or a deleted document, has the file read again", async () => {
  const [path, folder] = [join(scratch(), "k.db"), folderWith({ "a.txt": "One two. Three four." })];
  await (await open({ path })).ingest(folder);
  const knowledge = await open({ path, splitter: new RecursiveCharacterTextSplitter({ chunkSize: 12 }) });
  expect((await knowledge.ingest(folder)).updated).toEqual(["a.txt"]);
  await knowledge.delete("a.txt");
  await knowledge.ingest(folder);
  expect(await knowledge.search("four")).toMatchObject([{ content: "Three four." }]);
});

test("extensions choose the files, and an unknown one is read as text", async () => {
  const { report } = await ingested({ "a.LOG": "One.", "b.md": "Two.", "c.png": "" }, { extensions: ["log"] });
  expect(report).toMatchObject({ added: ["a.LOG"], skipped: [] });
  expect((await ingested({ "b.md": "Two." }, { extensions: ["*.md"] })).report.added).toEqual(["b.md"]);
  await expect(ingested({}, { extensions: ".md" })).rejects.toThrow("extensions must be a list");
});

test("a file that is too short to show its code page is named, until the encoding is given", async () => {
  const files = { "a.txt": iconv.encode("退款需要", "gbk") };
  expect(await ingested(files)).toMatchObject({
    documents: [{ content: "退款需要" }],
    report: { partial: [{ source: "a.txt", reason: expect.stringContaining("It was read as gb18030") }] },
  });
  expect((await ingested(files, { encoding: "gbk" })).report.partial).toEqual([]);
});

test("a folder may be given as a file: URL, but not as a web address", async () => {
  const [knowledge, folder] = [await open(), folderWith({ "a.md": "One." })];
  await knowledge.ingest(folder);
  expect(await knowledge.ingest(pathToFileURL(folder))).toMatchObject({ unchanged: ["a.md"] });
  await expect(knowledge.ingest([new URL("http://localhost/a.md")])).rejects.toMatchObject({ code: "invalid_input" });
});

test("closing stops a running ingest", async () => {
  const knowledge = await open();
  const folder = folderWith({ "a.md": "One.", "b.md": "Two." });
  await expect(knowledge.ingest(folder, { onProgress: () => void knowledge.close() })).rejects.toMatchObject({
    code: "stopped",
  });
});
