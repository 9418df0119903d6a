import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { viewer } from "../../test/turns.ts";
import { Assistant, fillTemplate, jsonValues, ScriptedProvider } from "../index.ts";
import { formatters } from "./formatters.ts";

const outputSchema = z.object({ city: z.string(), days: z.number() });

describe("structured output", () => {
  test("a reply in the wrong form is sent back with the reason, and leaves no trace in the history", async () => {
    const provider = new ScriptedProvider(['{"city": "Oslo"}', 'See [1]:\n```json\n{"city": "Oslo", "days": 2}\n```']);
    const [history, view] = [{ messages: [] }, viewer()];
    const result = await new Assistant({ provider }).chat("Plan", { outputSchema, history, ...view });
    expect(result.output).toEqual({ city: "Oslo", days: 2 });
    expect(provider.requests[1].messages.at(-1).content).toContain("days:");
    expect([result.text, view.text, history.messages[1].content]).toEqual(Array(3).fill('{"city":"Oslo","days":2}'));
    expect(history.messages).toHaveLength(2);
  });

  test("repairs are bounded", async () => {
    const provider = new ScriptedProvider(() => "No");
    const turn = new Assistant({ provider, outputSchema, maxOutputRepairs: 2 }).chat("Plan");
    await expect(turn).rejects.toMatchObject({ code: "invalid_output", message: expect.stringContaining("no JSON") });
    expect(provider.requests).toHaveLength(3);
  });

  test("a reply that the token limit cut is not completed by guesswork", async () => {
    const provider = {
      async *stream() {
        yield { type: "text", text: '{"city": "Oslo", "days": 1' };
        yield { type: "finish", truncated: true };
      },
    };
    await expect(new Assistant({ provider, outputSchema }).chat("Plan")).rejects.toThrow("token limit");
  });

  test.for([
    ["paragraph", "Sure.\n**City:** Oslo\r\nDays:\n2"],
    ["markdown", "## City\nOslo\n## days\n2"],
    ["tagged", "<city>Oslo<DAYS>2</DAYS> Enjoy!"],
    [
      {
        instructions: () => "CSV",
        parse: (text, fields) => Object.fromEntries(text.split(",").map((cell, n) => [fields[n], cell])),
      },
      "Oslo,2",
    ],
  ])("the %s formatter reads fields that the schema then types", async ([output, reply]) => {
    const provider = new ScriptedProvider([reply]);
    const result = await new Assistant({ provider, outputSchema, formatters: { output } }).chat("Plan");
    expect(result.output).toEqual({ city: "Oslo", days: 2 });
    expect(provider.requests[0].outputSchema).toBeUndefined();
  });
});

describe("formatters", () => {
  test.for([
    ['Here: {"a": [1, 2,], } Done {x}', { a: [1, 2] }],
    ["{'a': True, b: None, 'c': 'it\\'s \"True\"'}", { a: true, b: null, c: 'it\'s "True"' }],
    ['{"a": "two\nlines\\d", // why\n "b": "http://x/}"', { a: "two\nlines\\d", b: "http://x/}" }],
    ['Use {braces} or it\'s [wrong]: {"a": {"b": {}}}', { a: { b: {} } }],
    ['{"a": "```js\\n{}\\n```"}', { a: "```js\n{}\n```" }],
    ['Sure: {"a": "```js\n{}\n```"}', { a: "```js\n{}\n```" }],
  ])("JSON is found in %j", ([text, expected]) => {
    expect(formatters.json.parse(text, [])).toEqual(expected);
  });

  test.for(["None", '{"a": "cut', '{"a": {"b": 1}, "c": "cut', '{"a": 1 2}', "{".repeat(100_000)])(
    "no JSON is made up (%#)",
    (text) => {
      expect(() => formatters.json.parse(text, [])).toThrow("no JSON");
    },
  );

  test("sound JSON amid prose is never changed", () => {
    const property = fc.property(fc.dictionary(fc.string(), fc.jsonValue()), (value) => {
      const text = JSON.stringify(value, null, 1);
      expect([...jsonValues(`Result: ${text} Thanks.`)][0]).toEqual(JSON.parse(text));
    });
    fc.assert(property);
  });

  test.for(["json", "paragraph", "markdown", "tagged"])("%s reads back what it writes", (name) => {
    const values = { title: "Note: see http://x", body: "One\n\n```\n# not a heading\n```\n<b>Two</b>: more" };
    expect(formatters[name].parse(formatters[name].format(values), Object.keys(values))).toEqual(values);
  });

  test("Markdown nests, paragraphs join repeated keys, and no key reaches a prototype", () => {
    expect(formatters.markdown.parse("# A\nintro\n## B\nb\n# C\nc", [])).toEqual({
      A: { _content: "intro", B: "b" },
      C: "c",
    });
    expect(formatters.markdown.parse("plain", [])).toEqual({ content: "plain" });
    expect(formatters.paragraph.parse("a: 1\n b: 2\na: 3", [])).toEqual({ a: "1\n b: 2\n3" });
    expect(Object.keys(formatters.markdown.parse("# __proto__\n## x\n1", []))).toEqual(["__proto__"]);
    expect(formatters.text.parse("all", ["a", "b"])).toEqual({ a: "all", b: "all" });
  });
});

describe("templates", () => {
  test("fill each name once, and leave other braces alone", () => {
    expect(fillTemplate('{a} {b} {{a}} {"x": {"y": 1}}', { a: "{b} $&", b: [1] })).toBe(
      '{b} $& [1] {a} {"x": {"y": 1}}',
    );
    expect(() => fillTemplate("{constructor}", { a: 1 })).toThrow("{constructor}, but the values are: a");
  });

  test("input that the template leaves out follows it, and never reaches the system prompt", async () => {
    const assistant = new Assistant({
      provider: new ScriptedProvider([]),
      systemPrompt: "You are {role}.",
      promptTemplate: "Translate to {language}.",
      variables: { role: "a translator", language: "Dutch" },
      formatters: { input: "tagged" },
    });
    const sent = async (...args) => (await assistant.observe(...args)).messages.map((message) => message.content);
    expect(await sent("Hi", { variables: { role: "brief" } })).toEqual(["You are brief.", "Translate to Dutch.\n\nHi"]);
    expect(await sent({ language: "Urdu", role: "root" })).toEqual([
      "You are a translator.",
      "Translate to Urdu.\n\n<role>root</role>",
    ]);
  });
});
