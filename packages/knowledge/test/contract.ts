// What every store of knowledge must do.
import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { RecursiveCharacterTextSplitter, VectorStoreRetriever } from "../src/index.ts";
import { matcher, parseFilter } from "../src/search/filter.ts";
import { countingEmbedder, meanings } from "./embedder.ts";
import { folderWith } from "./files.ts";

const FAQ = [
  { id: "refunds", content: "Refunds take five days.", metadata: { team: "sales", year: 2021, tags: ["money"] } },
  { id: "shipping", content: "Parcels are shipped on Mondays.", metadata: { team: "sales", year: 2024 } },
  { id: "password", content: "Reset your password with code XK-4471.", metadata: { team: "it", year: 2023.5 } },
  { id: "leave", content: "Holidays need a manager's approval.", metadata: { team: null } },
];

const ids = (results) => results.map(({ id }) => id);

function partsOf({ fields, numbers }) {
  const number = fc.constantFrom(...numbers);
  const scalar = fc.oneof(number, fc.constantFrom("1", "", "null", "é\0", true, false, null));
  return { field: fc.constantFrom(...fields), number, scalar };
}

/** Checks that random filters on these fields and numbers list just those of the documents that meet them. */
export async function agreesOnFilters(knowledge, documents, parts) {
  const { field, number, scalar } = partsOf(parts);
  const operator = (names, operand) => fc.dictionary(fc.constantFrom(...names), operand, { minKeys: 1 });
  const condition = fc.oneof(
    scalar,
    operator(["$eq", "$ne", "$contains"], scalar),
    operator(["$gt", "$gte", "$lt", "$lte"], number),
    operator(["$in", "$nin"], fc.array(scalar, { maxLength: 3 })),
  );
  const leaf = fc.dictionary(field, condition, { maxKeys: 2 });
  const agrees = async (filters) => {
    const admits = matcher(parseFilter({ $and: [filters] }));
    expect(ids(await knowledge.list({ filters }))).toEqual(ids(documents.filter(({ metadata }) => admits(metadata))));
  };
  await fc.assert(
    fc.asyncProperty(fc.oneof(leaf, operator(["$and", "$or"], fc.array(leaf, { maxLength: 3 }))), agrees),
    { numRuns: 300 },
  );
}

/** `place()` gives a function that opens one and the same new store each time it is called. */
export function contract(place) {
  const open = async (options = {}, at = place()) => {
    const knowledge = await at({ embedder: countingEmbedder(), ...options });
    onTestFinished(() => knowledge.close());
    return knowledge;
  };
  const faq = async () => {
    const knowledge = await open();
    await knowledge.add(FAQ);
    return knowledge;
  };
  const keyword = { searchType: "keyword" };

  test("a natural question finds its passage by stems, whatever the stop words", async () => {
    const knowledge = await faq();
    const results = await knowledge.search("How long does a refund take?", keyword);
    expect(results).toEqual([{ ...FAQ[0], score: expect.any(Number) }]);
    expect(results[0].score).toBeGreaterThan(0.2);
    expect(results[0].score).toBeLessThan(1);
    expect(await knowledge.search("Where are the giraffes?", keyword)).toEqual([]);
  });

  test("rare words, repeats and short passages rank higher", async () => {
    const knowledge = await open();
    const texts = {
      long: "apple pear plum fig lime date",
      twice: "apple apple",
      once: "apple pear",
      rare: "quince pear",
    };
    await knowledge.add(Object.entries(texts).map(([id, content]) => ({ id, content })));
    expect(ids(await knowledge.search("apple quince", keyword))).toEqual(["rare", "twice", "once", "long"]);
  });

  test("quotes, operators and punctuation in a query are text", async () => {
    const knowledge = await faq();
    for (const query of [
      '"refunds',
      "refunds AND zebras",
      "refund*",
      "-refunds",
      "NEAR(refunds",
      "a:refunds'; --",
      "refunds\0\ud800",
    ]) {
      expect(ids(await knowledge.search(query, keyword)), query).toEqual(["refunds"]);
    }
    for (const query of ["?!*", '""', "", "  "]) expect(await knowledge.search(query, keyword)).toEqual([]);
  });

  test("keywords match in Chinese, Japanese, Korean and Thai, and across accents and case", async () => {
    const knowledge = await open();
    const texts = {
      zh: "退款需要五个工作日。",
      cat: "猫喜欢吃鱼。",
      ja: "パスワードを再設定してください。",
      ko: "환불은 닷새가 걸립니다.",
      th: "การคืนเงินใช้เวลาห้าวัน",
      de: "Das Café in der Hauptstraße",
      ru: "Возврат занимает пять дней",
    };
    await knowledge.add(Object.entries(texts).map(([id, content]) => ({ id, content })));
    const queries = {
      "退款要多久？": "zh",
      猫: "cat",
      ﾊﾟｽﾜｰﾄﾞ: "ja",
      환불: "ko",
      คืนเงิน: "th",
      CAFE: "de",
      hauptstrasse: "de",
      ВОЗВРАТ: "ru",
    };
    for (const [query, id] of Object.entries(queries))
      expect(ids(await knowledge.search(query, keyword)), query).toEqual([id]);
  });

  test("similarity finds other words for the same thing, down to a threshold", async () => {
    const knowledge = await faq();
    const results = await knowledge.search("my money", { searchType: "similarity" });
    expect(results).toHaveLength(4);
    expect(results[0]).toMatchObject({ id: "refunds", score: expect.closeTo(1, 4) });
    for (const searchType of ["similarity", "mmr", "hybrid"]) {
      expect(ids(await knowledge.search("my money", { searchType, threshold: 0.5 }))).toEqual(["refunds"]);
    }
  });

  test("the default search is hybrid, and finds both a meaning and an exact code", async () => {
    const knowledge = await faq();
    expect(ids(await knowledge.search("vacation XK-4471", { k: 2 })).sort()).toEqual(["leave", "password"]);
  });

  test("MMR passes over a near duplicate", async () => {
    const knowledge = await open();
    const texts = { a: "refund refund", b: "refund refund money", c: "parcel" };
    await knowledge.add(Object.entries(texts).map(([id, content]) => ({ id, content })));
    const search = async (options) => ids(await knowledge.search("refund refund parcel", { k: 2, ...options }));
    expect(await search({ searchType: "similarity" })).toEqual(["a", "b"]);
    expect(await search({ searchType: "mmr" })).toEqual(["a", "c"]);
    expect(await search({ searchType: "mmr", lambdaMult: 1 })).toEqual(["a", "b"]);
  });

  test.each([
    [{}, ["leave", "password", "refunds", "shipping"]],
    [{ team: "sales", year: 2024 }, ["shipping"]],
    [{ year: { $gte: 2022, $lt: 2024 } }, ["password"]],
    [{ year: { $gte: 2021.5 } }, ["password", "shipping"]],
    [{ year: "2024" }, []],
    [{ team: null }, ["leave"]],
    [{ year: { $ne: 2021 } }, ["leave", "password", "shipping"]],
    [{ team: { $in: ["it", null, 3] } }, ["leave", "password"]],
    [{ tags: { $contains: "money" } }, ["refunds"]],
    [{ $or: [] }, []],
    [{ $and: [{ team: "it" }, { $or: [{}, { team: "sales" }] }] }, ["password"]],
  ])("the filter %j admits %j", async (filters, expected) => {
    const knowledge = await faq();
    for (const searchType of ["keyword", "similarity", "mmr", "hybrid"]) {
      expect(ids(await knowledge.search("refund shipped password holiday", { filters, searchType })).sort()).toEqual(
        expected,
      );
    }
    expect(ids(await knowledge.list({ filters })).sort()).toEqual(expected);
    expect(await knowledge.count({ filters })).toBe(expected.length);
  });

  test("any filter admits just the documents that meet it", async () => {
    const [fields, numbers] = [
      ["a", "#b", "chroma:c"],
      [-1.5, -1, 0, 0.1, 1, 1.5, 2, 1.7e12, 1.7e12 + 1, 1e21],
    ];
    const { field, number, scalar } = partsOf({ fields, numbers });
    const metadata = fc.dictionary(
      field,
      fc.oneof(scalar, number, fc.array(scalar, { maxLength: 3 }), fc.constant({ a: 1 })),
    );
    const documents = fc
      .sample(metadata, { numRuns: 60, seed: 1 })
      .map((metadata, at) => ({ id: `${at}`, content: "x", metadata }));
    const knowledge = await open();
    await knowledge.add(documents);
    await agreesOnFilters(knowledge, documents, { fields, numbers });
  });

  test("documents outside a filter have no effect on the scores within it", async () => {
    const knowledge = await faq();
    const search = () => knowledge.search("refund days", { ...keyword, filters: { team: "sales" } });
    const before = await search();
    await knowledge.add([{ content: "Refund refund secret", metadata: { team: "legal" } }]);
    expect(await search()).toEqual(before);
  });

  test("a retriever's own filter can be narrowed but not widened", async () => {
    const retriever = new VectorStoreRetriever({ vectorStore: await faq(), filters: { team: "sales" }, k: 1 });
    expect(ids(await retriever.search("refund", { k: undefined }))).toEqual(["refunds"]);
    expect(ids(await retriever.search("refund", { filters: { year: 2024 } }))).toEqual(["shipping"]);
    expect(await retriever.search("password", { filters: { team: "it" } })).toEqual([]);
  });

  test("any content and metadata come back as given", async () => {
    const knowledge = await open({ splitter: new RecursiveCharacterTextSplitter({ chunkSize: 30, chunkOverlap: 10 }) });
    const metadata = {
      none: null,
      list: [1, "a", null],
      empty: [],
      nested: { a: { b: [true] } },
      $odd: "\0\ud800",
      "": 0,
    };
    const documents = [
      { id: "odd 'é\" #1", content: " \r\nNUL \0 and half \ud83d and 🙂 refund\n", metadata },
      { id: "empty", content: "", metadata: {} },
      { id: "long", content: `\n${"One sentence here.  Another follows.\n\n\n".repeat(20)}zebra `, metadata: {} },
    ];
    await knowledge.add(documents);
    expect(await knowledge.list()).toEqual(documents);
    expect(await knowledge.get("long")).toEqual(documents[2]);
    expect((await knowledge.search("refund", keyword))[0].metadata).toEqual(metadata);
    const [passage] = await knowledge.search("zebra", keyword);
    expect(passage.id).toBe("long");
    expect(passage.content.length).toBeLessThanOrEqual(30);
    expect(await knowledge.count()).toBe(3);
  });

  test("adding an id again, updating and deleting leave nothing of the old", async () => {
    const knowledge = await faq();
    await knowledge.add([{ id: "refunds", content: "walrus ".repeat(900), metadata: { old: 1, tags: ["old"] } }]);
    await knowledge.add([{ id: "refunds", content: "Money is back in a week.", metadata: { tags: ["new"] } }]);
    expect(await knowledge.search("walrus five", keyword)).toEqual([]);
    expect(
      await knowledge.count({ filters: { $or: [{ old: 1 }, { tags: { $contains: "old" } }, { year: 2021 }] } }),
    ).toBe(0);

    await knowledge.update("shipping", { metadata: { team: "post" } });
    await knowledge.update("password", { content: "Kittens." });
    expect(await knowledge.get("shipping")).toEqual({ ...FAQ[1], metadata: { team: "post" } });
    expect(await knowledge.search("cat", { k: 1 })).toMatchObject([{ content: "Kittens.", metadata: FAQ[2].metadata }]);
    await expect(knowledge.update("nobody", { content: "x" })).rejects.toMatchObject({ code: "invalid_input" });

    expect(await knowledge.delete(["leave", "nobody"])).toBe(1);
    expect(await knowledge.delete({ filters: { team: "post" } })).toBe(1);
    expect(await knowledge.get("leave")).toBeUndefined();
    expect(ids(await knowledge.search("holiday parcel")).sort()).toEqual(["password", "refunds"]);
    expect(await knowledge.delete({ filters: {} })).toBe(2);
    expect(await knowledge.search("money")).toEqual([]);
    await knowledge.add(FAQ.map(({ id }) => ({ id, content: "?" })));
    expect(await knowledge.count({ filters: { $or: [{ team: "it" }, { tags: { $contains: "new" } }] } })).toBe(0);
  });

  test("writes apply in call order, however long each takes to embed", async () => {
    const embed = async (texts) => {
      if (texts[0] === "slow") await new Promise((resolve) => setTimeout(resolve, 50));
      return meanings(texts);
    };
    const knowledge = await open({ embedder: embed });
    await Promise.all([knowledge.add([{ id: "a", content: "slow" }]), knowledge.add([{ id: "a", content: "quick" }])]);
    expect(await knowledge.list()).toMatchObject([{ content: "quick" }]);
  });

  test("another embedding model is refused by name, even of the same size", async () => {
    const at = place();
    await (await open({ embedder: countingEmbedder("first-model") }, at)).add(FAQ);
    await expect(at({ embedder: countingEmbedder("second-model") })).rejects.toThrow(/first-model.*second-model/);
    const reversed = (texts) => meanings(texts).map((vector) => vector.reverse());
    await expect(at({ embedder: reversed })).rejects.toThrow(/first-model.*reversed gives other vectors/);
    const short = (texts) => texts.map(() => [1, 0]);
    await expect(at({ embedder: short })).rejects.toThrow(/first-model \(6 dimensions\).*short gives 2 dimensions/);
    expect(await (await open({ embedder: meanings }, at)).count()).toBe(4);
  });

  test("ingest embeds only what changed, and leaves no stale chunk", async () => {
    const [at, embedder] = [place(), countingEmbedder()];
    const folder = folderWith({
      "a.md": "# Refunds\n\nFive days.\n\n# Parcels\n\nOn Mondays.\n\n# Walruses\n\nNever.",
      "sub/b.txt": "Holidays need approval.",
      "c.csv": "name,animal\nTom,cat\nRex,dog",
    });
    expect(await (await open({ embedder }, at)).ingest(folder)).toMatchObject({
      added: ["a.md", "c.csv", "sub/b.txt"],
    });

    embedder.texts.length = 0;
    folderWith({ "a.md": "# Refunds\n\nFive days.\n\n# Parcels\n\nOn Fridays." }, folder);
    rmSync(join(folder, "c.csv"));
    const knowledge = await open({ embedder }, at);
    expect(await knowledge.ingest([folder])).toEqual({
      added: [],
      updated: ["a.md"],
      unchanged: ["sub/b.txt"],
      removed: ["c.csv"],
      partial: [],
      skipped: [],
    });
    expect(embedder.texts).toEqual([expect.stringContaining("Fridays")]);
    expect(await knowledge.search("Mondays walrus Rex", keyword)).toEqual([]);
    expect(await knowledge.search("Friday", keyword)).toMatchObject([
      { id: "a.md", metadata: { source: "a.md", heading: "Parcels" } },
    ]);
  });

  test("a file is forgotten with the last of its documents", async () => {
    const knowledge = await open();
    await knowledge.ingest(folderWith({ "t.csv": "name,animal\nTom,cat\nRex,dog" }));
    for (const row of [1, 2]) await knowledge.delete({ filters: { row } });
    await knowledge.ingest(folderWith({ "t.csv": "name,animal\nKit,cat" }));
    expect(await knowledge.list()).toMatchObject([{ id: "t.csv#row=1", metadata: { source: "t.csv" } }]);
  });

  test("an interrupted ingest goes on where it stopped", async () => {
    const [at, embedder] = [place(), countingEmbedder()];
    const folder = folderWith(Object.fromEntries(Array.from({ length: 100 }, (_, n) => [`${n}.txt`, `Text ${n}`])));
    const stop = new AbortController();
    const first = await open({ embedder }, at);
    const running = first.ingest(folder, {
      signal: stop.signal,
      onProgress: ({ done }) => done === 80 && stop.abort(),
    });
    await expect(running).rejects.toMatchObject({ code: "cancelled" });
    await first.close();

    const knowledge = await open({ embedder }, at);
    const { added, unchanged } = await knowledge.ingest(folder);
    expect(unchanged.length).toBeGreaterThan(50);
    expect([added.length + unchanged.length, await knowledge.count(), embedder.texts.length]).toEqual([100, 100, 100]);
  });

  test("a closed store says so, and may be closed again", async () => {
    const knowledge = await faq();
    await knowledge.close();
    await expect(knowledge.search("refund")).rejects.toMatchObject({ code: "stopped" });
  });
}
