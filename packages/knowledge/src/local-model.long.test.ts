import { beforeAll, expect, test } from "vitest";
import { installTransformers } from "../test/transformers.ts";
import { KnowledgeBase, LocalEmbedder } from "./index.ts";

beforeAll(installTransformers);

test("MiniLM finds passages that share no word with the question", async () => {
  const knowledge = await KnowledgeBase.open({ embedder: "local/Xenova/all-MiniLM-L6-v2" });
  await knowledge.add([
    { id: "refunds", content: "Refunds are issued within five days." },
    { id: "shipping", content: "Parcels leave our warehouse each Monday." },
    { id: "long", content: "The cafeteria serves soup. ".repeat(200) },
  ]);
  for (const [question, id] of [
    ["When will I get my money back?", "refunds"],
    ["package delivery", "shipping"],
  ]) {
    expect(await knowledge.search(question, { searchType: "keyword" })).toEqual([]);
    expect(await knowledge.search(question, { k: 1 })).toMatchObject([{ id }]);
  }
  await knowledge.close();
});

test("a short text is embedded while a long batch is still under way", async () => {
  const embedder = new LocalEmbedder();
  await embedder.embed(["Load the model."]);
  const batch = embedder.embed(Array(100).fill("A passage of some length. ".repeat(20)));
  expect(await Promise.race([batch, embedder.embed(["A query"])])).toMatchObject([{ length: 384 }]);
  expect(await batch).toHaveLength(100);
});
