import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test, vi } from "vitest";
import { csv, folderWith, one, run } from "../../test/flows.ts";
import { Workflow } from "../index.ts";

function disk(files) {
  const dataDir = folderWith(files);
  return {
    dataDir,
    node: (type, prompt, state, context) => one({ type, prompt, context }, state, { dataDir }),
    text: (name) => readFileSync(join(dataDir, name), "utf8"),
  };
}

const PEOPLE = "id,name,zip,price\n1,Zoë,007,1.50\n2,Béa,120,12.25\n3,Cy,,\n";
const RECORDS = [
  { id: 1, name: "Zoë", zip: "007", price: 1.5 },
  { id: 2, name: "Béa", zip: "120", price: 12.25 },
  { id: 3, name: "Cy", zip: null, price: null },
];

describe("csv_reader", () => {
  test.each(
    Object.entries({
      clean: PEOPLE,
      "from Excel in Germany": iconv.encode(
        PEOPLE.replaceAll(",", ";").replaceAll(".", ",").replaceAll("\n", "\r\n"),
        "windows-1252",
      ),
      "in UTF-16 with tabs": iconv.encode(PEOPLE.replaceAll(",", "\t"), "utf-16le", { addBOM: true }),
      "with a title, empty rows and trailing cells": `\ufeffsep=,\nPeople\n\n${PEOPLE.replaceAll("\n", ",,\n,,\n")}`,
    }),
  )("reads a file that is %s", async (_, content) => {
    expect(await disk({ "people.csv": content }).node("csv_reader", "people")).toEqual(RECORDS);
  });

  test.each([
    [{ query: { name: ["Cy", "Béa"], unknown: 1, sort: "id", order: "desc" } }, [RECORDS[2], RECORDS[1]]],
    [{ query: { offset: 1, limit: 1 }, format: "dict" }, { 1: RECORDS[1] }],
    [{ id: "2" }, RECORDS[1]],
    [{ document_id: "Cy", id_field: "Name" }, RECORDS[2]],
    [{ query: { id: 9 } }, undefined],
    [{ collection: "gone" }, undefined],
  ])("with %o as inputs or as options gives %o", async (parameters, expected) => {
    const { node } = disk({ "people.csv": PEOPLE });
    expect(await node("csv_reader", "people.csv", parameters)).toEqual(expected);
    expect(await node("csv_reader", "people.csv", {}, parameters)).toEqual(expected);
  });

  test("sparse rows, a single column and a file without a header keep all their rows", async () => {
    const { node } = disk({
      "sparse.csv": "a,b,c,d,e\n1,,,,\n",
      "one.csv": "note\nx;y\nz;w\n",
      "bare.csv": "1,x\n2,y\n",
    });
    expect(await node("csv_reader", "sparse")).toEqual([{ a: 1, b: null, c: null, d: null, e: null }]);
    expect(await node("csv_reader", "one", {}, { delimiter: "," })).toEqual([{ note: "x;y" }, { note: "z;w" }]);
    expect(await node("csv_reader", "bare", {}, { headers: ["n", "s"] })).toEqual([
      { n: 1, s: "x" },
      { n: 2, s: "y" },
    ]);
  });

  test("negatives and gaps are read as spreadsheets write them, and a word among numbers is named", async () => {
    const { dataDir } = disk({ "a.csv": "```\nsum,code,n\n(7.10),NA,1\n−2,NA,2\n3-,NA,3\nn/a,NA,Total\n```" });
    const logger = { warn: vi.fn() };
    const rows = await one({ type: "csv_reader", prompt: "a" }, {}, { dataDir, logger });
    expect(rows.map(Object.values)).toEqual([
      [-7.1, "NA", "1"],
      [-2, "NA", "2"],
      [-3, "NA", "3"],
      [null, "NA", "Total"],
    ]);
    expect(logger.warn.mock.calls).toEqual([[{ file: "a.csv" }, expect.stringContaining('row 4 holds "Total"')]]);
  });

  test("a misspelt id_field fails the node, and a misspelt query field is named in the log", async () => {
    const { node, dataDir } = disk({ "a.csv": PEOPLE });
    await expect(node("csv_reader", "a", { id: 1 }, "id_field:zipp")).rejects.toThrow('no column "zipp"');
    const logger = { warn: vi.fn() };
    await one({ type: "csv_reader", prompt: "a" }, { query: { nmae: "Cy" } }, { dataDir, logger });
    expect(logger.warn.mock.calls).toEqual([[{ file: "a.csv" }, expect.stringContaining('no column "nmae"')]]);
  });

  test("what is ambiguous is named, not guessed", async () => {
    const { node } = disk({ "a.csv": "item;price\ntea;1.234\n", "b.csv": "a,b\n1,2\n3,4\nx,y,z\n" });
    await expect(node("csv_reader", "a")).rejects.toThrow("1.234 may be a fraction or a thousand");
    expect(await node("csv_reader", "a", {}, { decimal: "," })).toEqual([{ item: "tea", price: 1234 }]);
    await expect(node("csv_reader", "b")).rejects.toThrow("Row 3 of b.csv has more cells");
  });
});

describe("csv_writer", () => {
  test("creates a file, appends by column name, and upserts by id", async () => {
    const { node, text } = disk();
    expect(await node("csv_writer", "out/a", { id: 1, name: 'A "x", y' })).toMatchObject({
      success: true,
      created_new: true,
      rows_written: 1,
      file_path: "out/a.csv",
    });
    await node("csv_writer", "out/a", { rows: [{ name: "B", id: 2 }] });
    await node("csv_writer", "out/a", {
      data: [
        { id: 2, age: 5 },
        { id: 3, name: "C" },
      ],
      mode: "update",
    });
    expect(text("out/a.csv")).toBe('id,name,age\n1,"A ""x"", y",\n2,B,5\n3,C,\n');
  });

  test("keeps text from becoming a formula, and the reader gives it back as it was", async () => {
    const { node, text } = disk();
    const data = ["=1+1", "@SUM(A1)", "-2+3", "'=kept", "-5"].map((cell) => ({ "=head": cell, n: -1 }));
    await node("csv_writer", "a", { data });
    expect(text("a.csv")).toBe("'=head,n\n'=1+1,-1\n'@SUM(A1),-1\n'-2+3,-1\n''=kept,-1\n-5,-1\n");
    await node("csv_writer", "a", { data: data[0] });
    expect(await node("csv_reader", "a")).toEqual([...data, data[0]]);
  });

  test("appends to a spreadsheet's file in that file's style", async () => {
    const { node, text } = disk({
      "a.csv": "Id;Name\r\n1;A",
      "b.csv": iconv.encode("Title\nid,name\n1,Zoë\n", "utf-16le", { addBOM: true }),
    });
    for (const name of ["a", "b"]) await node("csv_writer", name, { name: "Ü", id: 2 });
    expect([text("a.csv"), text("b.csv")]).toEqual(["Id;Name\r\n1;A\r\n2;Ü\r\n", "\ufeffTitle\nid,name\n1,Zoë\n2,Ü\n"]);
  });

  test("takes its headers as any list is written, and appends with a warning in a mode that it does not know", async () => {
    const { node, text, dataDir } = disk();
    const logger = { warn: vi.fn() };
    await node("csv_writer", "a", { a: 1, b: 2, c: 3 }, "headers:b|a");
    await one({ type: "csv_writer", prompt: "a" }, { a: 4, b: 5, mode: "updat" }, { dataDir, logger });
    expect(text("a.csv")).toBe("b,a\n2,1\n5,4\n");
    expect(logger.warn.mock.calls).toEqual([[{ file: "a.csv" }, expect.stringContaining('no mode "updat"')]]);
  });

  test("runs at once lose none of each other's rows", async () => {
    const { node } = disk();
    await Promise.all(Array.from({ length: 10 }, (_, n) => node("csv_writer", "a", { n })));
    expect(await node("csv_reader", "a")).toHaveLength(10);
  });

  test("with nothing to write, the node fails", async () => {
    await expect(disk().node("csv_writer", "a", { x: null })).rejects.toThrow("No data provided to write");
  });
});

describe("JSON", () => {
  const FILE = { ana: { age: 3, tags: ["x"] }, bo: { age: 5 } };

  test.each([
    [{ document_id: "ana", path: "tags.0" }, "x"],
    [{ query: { age: 5 }, format: "records" }, [{ age: 5 }]],
    [
      { id: "bo", use_envelope: true },
      { success: true, document_id: "bo", data: { age: 5 }, is_collection: false },
    ],
    [{ path: "constructor" }, undefined],
  ])("json_reader with %o gives %o", async (state, expected) => {
    expect(await disk({ "a.json": JSON.stringify(FILE) }).node("json_reader", "a", state)).toEqual(expected);
  });

  test.each([
    [{ mode: "write", data: [1] }, [1]],
    [
      { mode: "write", document_id: "ana", data: 1 },
      { ...FILE, ana: 1 },
    ],
    [{ sole: { cy: 1 } }, { ...FILE, cy: 1 }],
    [
      { path: "ana.tags", data: ["y"] },
      { ...FILE, ana: { age: 3, tags: ["x", "y"] } },
    ],
    [
      { mode: "update", document_id: "ana", data: { age: 4 } },
      { ...FILE, ana: { age: 4, tags: ["x"] } },
    ],
    [
      { mode: "update", path: "bo.pet.kind", data: "cat" },
      { ...FILE, bo: { age: 5, pet: { kind: "cat" } } },
    ],
    [{ mode: "update", data: { ana: { age: 4 } } }, { ana: { age: 4 } }],
  ])("json_writer with %o leaves %o", async (state, expected) => {
    const { node, text } = disk({ "a.json": JSON.stringify(FILE) });
    await node("json_writer", "a", state);
    expect(text("a.json")).toBe(`${JSON.stringify(expected, null, 2)}\n`);
  });

  test("an update whose id is missing does not replace a list of records", async () => {
    const { node, text } = disk({ "a.json": '[{"id": 1}]' });
    const state = { document_id: null, data: { age: 4 } };
    await expect(node("json_writer", "a", state, "mode:update")).rejects.toThrow("would replace all of a.json");
    expect(text("a.json")).toBe('[{"id": 1}]');
  });

  test("a damaged file fails the node, and is not replaced", async () => {
    const { node, text } = disk({ "a.json": "{oops" });
    await expect(node("json_writer", "a", { data: 1 })).rejects.toThrow("not valid JSON");
    expect(text("a.json")).toBe("{oops");
  });
});

describe("files", () => {
  test("are written, appended to, listed, read and deleted", async () => {
    const { node } = disk({ "page.html": "<h1>Title</h1><script>x</script>" });
    await node("file_writer", "notes/a.md", { text: "one" });
    await node("file_writer", "notes", { data: { content: "two" }, document_id: "a.md" });
    await node("file_writer", "notes", { data: "x", who: "../b" }, { filename_template: "{who}.txt" });
    expect(await node("file_reader", "notes")).toEqual(["___b.txt", "a.md"]);
    expect(await node("file_reader", "notes/a.md", {}, "format:structured")).toEqual({
      content: "one\n\ntwo",
      metadata: { source: "notes/a.md", size: 8, type: "md" },
    });
    expect(await node("file_reader", "page.html")).toMatch(/^\W*Title$/);
    await node("file_writer", "notes/a.md", { mode: "delete" });
    await expect(node("file_reader", "notes/a.md")).rejects.toThrow("File not found: notes/a.md");
  });

  test.each(["../out.txt", "..\\out.txt", "link/out.txt", "dangling", ".env", "nodes/evil_agent.js", "flow.csv"])(
    "the state cannot write to %s",
    async (collection) => {
      const folder = folderWith({ "in/flow.csv": csv({ type: "file_writer", inputs: "collection|data" }) });
      symlinkSync(folder, join(folder, "in/link"));
      symlinkSync(join(folder, "out.txt"), join(folder, "in/dangling"));
      const result = await (await Workflow.load(join(folder, "in/flow.csv"))).run({ collection, data: "x" });
      expect([result.error.code, existsSync(join(folder, "out.txt"))]).toEqual(["forbidden", false]);
    },
  );
});

test("what one run writes to a vector collection, another finds", async () => {
  const { node } = disk();
  const documents = [{ content: "Refunds take five days.", metadata: { source: "faq", page: 1 } }, "Tea is hot."];
  await expect(node("vector_reader", "kb", { question: "refund" })).rejects.toThrow("There is no index kb.db");
  expect(await node("vector_writer", "kb", { documents })).toMatchObject({ status: "success", stored_count: 2 });
  expect(await node("vector_reader", "kb", { question: "refund" }, { metadata_keys: ["source"] })).toEqual({
    status: "success",
    query: "refund",
    count: 1,
    results: [{ content: "Refunds take five days.", metadata: { source: "faq" } }],
  });
});

test("a custom node reaches the same storage through its services", async () => {
  const copy = {
    services: ["csv", "storage"],
    run: async ({ services }) => services.storage.json.write("copy", await services.csv.read("people")),
  };
  const { dataDir, text } = disk({ "people.csv": PEOPLE });
  await run([{ type: "copy" }], {}, { dataDir, nodeTypes: { copy } });
  expect(JSON.parse(text("copy.json"))).toEqual(RECORDS);
});

describe("the state cannot reach past the place that the row names", () => {
  test.each(["file_reader", "file_writer"])("%s keeps a document_id inside its folder", async (type) => {
    const { node, text } = disk({ "notes/a.txt": "a", "prices.txt": "secret" });
    const state = { document_id: "../prices.txt", data: "free" };
    await expect(node(type, "notes", state)).rejects.toMatchObject({ code: "forbidden" });
    expect(text("prices.txt")).toBe("secret");
  });

  test("a field called directory is data", async () => {
    const { node, text } = disk({});
    await node("csv_writer", "staff.csv", { name: "Ana", directory: "sales" });
    expect(text("staff.csv")).toBe("name,directory\nAna,sales\n");
  });

  test.each([
    ["csv_reader", "a.csv", { id: "" }],
    ["json_reader", "a.json", { document_id: "" }],
    ["json_writer", "a.json", { document_id: "", data: 1, mode: "write" }],
    ["file_reader", ".", { document_id: "" }],
  ])("to %s an empty id does not mean everything", async (type, file, state) => {
    const { node, text } = disk({ "a.csv": PEOPLE, "a.json": '{"a": 1}' });
    await expect(node(type, file, state)).rejects.toThrow("id is empty");
    expect(text("a.json")).toBe('{"a": 1}');
  });
});

test("csv_writer writes a number as its column does, so that the column stays one of numbers", async () => {
  const { node, text } = disk({ "a.csv": "item;price\ntea;1,50\n" });
  await node("csv_writer", "a.csv", { item: "1.5", price: 2.125 });
  expect(text("a.csv")).toBe('item;price\ntea;1,50\n1.5;"2,125"\n');
  expect((await node("csv_reader", "a.csv")).map(({ price }) => price)).toEqual([1.5, 2.125]);
});
