import { join } from "node:path";
import { deferred } from "@threadbus/core";
import { ScriptedProvider } from "@threadbus/llm";
import { describe, expect, test } from "vitest";
import { scratch } from "../../../../test/scratch.ts";
import { assistantWith } from "../../test/assistant.ts";
import { countingEmbedder, meanings } from "../../test/embedder.ts";
import { ContextSources, Feedback, HistoryMemory, LongTermMemory, VectorMemory } from "../index.ts";

const [ann, bob] = [
  { user: "ann", conversation: "1" },
  { user: "bob", conversation: "1" },
];
const remembering = (source) => assistantWith(new ContextSources({ sources: [source] }));

describe("history memory", () => {
  test("the very next turn has the user's latest exchanges, repeats included, and no one else's", async () => {
    const { prompt } = remembering(new HistoryMemory({ k: 2 }));
    for (const input of ["first", "yes", "yes"]) await prompt(input, ann);
    expect((await prompt("Hi", { ...ann, conversation: "2" })).match(/User: .*/g)).toEqual(["User: yes", "User: yes"]);
    expect(await prompt("Hi", bob)).toBe("");
    expect(await prompt("Hi")).toBe("");
  });

  test("the oldest exchanges go when there are too many, and reset forgets one user", async () => {
    const memory = new HistoryMemory({ maxEntries: 2 });
    const { prompt } = remembering(memory);
    for (const input of ["one", "two", "three"]) for (const scope of [ann, bob]) await prompt(input, scope);
    await memory.reset(bob);
    expect(await prompt("Hi", bob)).toBe("");
    expect((await prompt("Hi", ann)).match(/User: .*/g)).toEqual(["User: three", "User: two"]);
  });
});

describe("vector memory", () => {
  test("it recalls what is near in meaning, for that user", async () => {
    const { prompt } = remembering(new VectorMemory({ embedder: meanings }));
    for (const input of ["My kitten is Tom.", "Where is my parcel?"]) await prompt(input, ann);
    expect((await prompt("Name my cat.", ann)).match(/User: .*/g)).toEqual(["User: My kitten is Tom."]);
    expect(await prompt("Name my cat.", bob)).toBe("");
  });

  test("inserted entries are replaced and deleted by key, and reach everyone when shared", async () => {
    const memory = new VectorMemory({ embedder: meanings, shared: true });
    const { assistant } = remembering(memory);
    const seen = async () => (await assistant.observe("money", bob)).messages[0].content;
    await memory.insert("refunds", "five days", ann);
    await memory.insert("refunds", "six days", ann);
    expect((await seen()).match(/refunds: .*/g)).toEqual(["refunds: six days"]);
    expect([await memory.delete("refunds"), await memory.delete("refunds")]).toEqual([true, false]);
    expect(await seen()).toBe("money");
  });
});

describe("long-term memory", () => {
  const contents = ({ content }) => JSON.parse(content).memories.map((memory) => memory.content);

  test("a note is in each later prompt of its conversation alone, even when memories are shared", async () => {
    const memory = new LongTermMemory({ shared: true });
    const { call, prompt } = assistantWith(memory);
    for (const information of ["Order 17", "Order 17", "Wants a refund"])
      await call("remember_interaction_info", { information }, ann);
    expect(await prompt("Hi", ann)).toContain("conversation:\n- Order 17\n- Wants a refund\n");
    expect([await prompt("Hi", bob), await prompt("Hi", { ...ann, conversation: "2" })]).toEqual(["", ""]);
    await memory.clearNotes(ann);
    expect(await prompt("Hi", ann)).toBe("");
  });

  test("the model stores, searches and lists memories, which outlive the process", async () => {
    const path = join(scratch(), "memory.db");
    const first = assistantWith(new LongTermMemory({ path }));
    await first.call(
      "store_memory",
      { category: "preference", content: "Likes short answers", context: "On the phone" },
      ann,
    );
    await first.call("store_memory", { category: "fact", content: "Lives in Oslo", confidence: 0.8 }, ann);
    expect(await first.call("store_memory", { category: "gossip", content: "x" }, ann)).toMatchObject({
      isError: true,
    });
    await first.assistant.stop();

    const { call } = assistantWith(new LongTermMemory({ path }));
    const later = { user: "ann", conversation: "2" };
    expect(
      JSON.parse((await call("search_memories", { query: "Where does she live?" }, later)).content).memories,
    ).toEqual([
      { category: "fact", content: "Lives in Oslo", confidence: 0.8, storedAt: expect.stringMatching(/^\d{4}-/) },
    ]);
    expect(contents(await call("search_memories", { query: "phones" }, later))).toEqual(["Likes short answers"]);
    expect(contents(await call("list_memories", {}, later))).toEqual(["Lives in Oslo", "Likes short answers"]);
    expect(contents(await call("list_memories", { category: "preference" }, later))).toEqual(["Likes short answers"]);
  });

  test("another user, and another agent on the same file, can neither read nor delete a memory", async () => {
    const path = join(scratch(), "memory.db");
    const [memory, other] = [new LongTermMemory({ path }), new LongTermMemory({ path, namespace: "other" })];
    const { call } = assistantWith(memory);
    const id = await memory.store({ category: "fact", content: "Lives in Oslo" }, ann);
    expect(contents(await call("search_memories", { query: "Oslo", user: "ann" }, bob))).toEqual([]);
    expect(contents(await call("list_memories", { user: "ann" }, bob))).toEqual([]);
    expect(contents(await assistantWith(other).call("list_memories", {}, ann))).toEqual([]);
    expect([
      await memory.delete(id, bob),
      await memory.count(ann),
      await memory.delete(id, ann),
      await memory.count(ann),
    ]).toEqual([false, 1, true, 0]);
  });

  test("a search counts as an access, which lasts, leaves the order alone and goes with its memory", async () => {
    const options = { path: join(scratch(), "memory.db"), maxEntries: 2 };
    const first = new LongTermMemory(options);
    const store = (memory, content) => memory.store({ category: "fact", content }, ann);
    for (const content of ["Lives in Oslo", "Has a cat"]) await store(first, content);
    await Promise.all([first.search("Oslo", ann), first.search("Oslo", ann)]);
    await first.close();

    const memory = new LongTermMemory(options);
    expect(await memory.list(ann)).toMatchObject([
      { content: "Has a cat", accessCount: 0, lastAccessedAt: undefined },
      { content: "Lives in Oslo", accessCount: 2, lastAccessedAt: expect.stringMatching(/^\d{4}-/) },
    ]);
    for (const forget of [
      async () => memory.delete((await memory.search("Oslo", ann))[0].id, ann),
      () => memory.reset(ann),
      () => Promise.all(["One", "Two"].map((content) => store(memory, content))),
    ]) {
      await forget();
      await store(memory, "Lives in Oslo");
      expect(await memory.search("Oslo", ann)).toMatchObject([{ accessCount: 1 }]);
    }
    await memory.close();
  });

  test("shared memories reach every user, by meaning when there is an embedder", async () => {
    const { call } = assistantWith(new LongTermMemory({ shared: true, embedder: meanings }));
    for (const content of ["Parcels go on Mondays", "Refunds take five days"])
      await call("store_memory", { category: "fact", content }, ann);
    expect(contents(await call("search_memories", { query: "money", limit: 1 }, bob))).toEqual([
      "Refunds take five days",
    ]);
  });
});

describe("feedback", () => {
  /** Its suggestion quotes the task, so that a prompt shows which task it came from. */
  const critic = () =>
    new ScriptedProvider(({ messages }) => {
      const task = /<task>\n(.*)/.exec(messages[0].content)[1];
      return `Here:\n\`\`\`json\n${JSON.stringify({ confidence: 4, suggestions: [`On ${task}`] })}\n\`\`\``;
    });

  async function taught(tasks, options) {
    const { assistant } = assistantWith(new Feedback({ provider: critic(), embedder: meanings, ...options }));
    for (const task of tasks) await assistant.chat(task, ann);
    await assistant.stop();
    return async (task, scope = ann) =>
      (await assistant.observe(task, scope)).messages[0].content.match(/(?<=^- On ).*/gm) ?? [];
  }

  test("the suggestions of the nearest tasks go into the prompt, up to a count and a cut-off", async () => {
    const tasks = ["parcel", "refund", "refund parcel"];
    expect(await (await taught(tasks))("money")).toEqual(["refund"]);
    expect(await (await taught(tasks, { count: 3 }))("money")).toEqual(["refund", "refund parcel", "parcel"]);
    expect(await (await taught(tasks, { count: 3, maxDistance: 0.5 }))("money")).toEqual(["refund", "refund parcel"]);
  });

  test.each([
    ["cosine", "refund refund"],
    ["l2", "refund parcel"],
    ["ip", "refund refund refund parcel"],
  ])("by the %s distance the nearest task is %j", async (distance, nearest) => {
    const embedder = (texts) => meanings(texts).map(([money, parcel]) => [money, parcel / 2]);
    const suggestions = await taught(["refund refund", "refund parcel", "refund refund refund parcel"], {
      distance,
      embedder,
    });
    expect(await suggestions("money")).toEqual([nearest]);
  });

  test("one user's tasks reach another's prompt only when shared", async () => {
    expect(await (await taught(["refund"]))("refund", bob)).toEqual([]);
    expect(await (await taught(["refund"], { shared: true }))("refund", bob)).toEqual(["refund"]);
  });

  test("the reply does not wait for the critique, which follows the template and embeds the task once", async () => {
    const [critique, embedder] = [deferred(), countingEmbedder()];
    const provider = new ScriptedProvider(() => critique.promise);
    const options = {
      provider,
      embedder,
      promptTemplate: "Judge {answer} for {task}",
      path: join(scratch(), "feedback.db"),
    };
    const first = assistantWith(new Feedback(options));
    expect((await first.assistant.chat("refund {answer}", ann)).text).toBe("OK");
    critique.resolve('{"confidence": 2, "suggestions": ["Be exact."]}');
    await first.assistant.stop();
    expect(provider.requests[0].messages[0].content).toMatch(/^Judge OK for refund \{answer\}\n/);
    expect(embedder.texts).toEqual(["refund {answer}"]);
    expect(await assistantWith(new Feedback(options)).prompt("money", ann)).toContain("- Be exact.");
  });

  test("a critique that is no JSON is logged and not stored", async () => {
    const { assistant, prompt, warnings } = assistantWith(
      new Feedback({ provider: new ScriptedProvider(() => "Fine."), embedder: meanings }),
    );
    await prompt("refund", ann);
    await assistant.stop();
    expect(warnings).toMatchObject([{ err: { code: "invalid_output" } }]);
    expect(await prompt("refund", ann)).toBe("");
  });

  test.each([{ embedder: undefined }, { promptTemplate: "Judge {output}" }, { distance: "manhattan" }, { count: 0 }])(
    "the option %o is refused",
    (option) => {
      expect(() => new Feedback({ provider: critic(), embedder: meanings, ...option })).toThrow(
        expect.objectContaining({ code: "invalid_input" }),
      );
    },
  );
});
