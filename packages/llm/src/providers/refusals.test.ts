// Requests that a vendor refuses although the user has done nothing wrong.
import { expect, test } from "vitest";
import { anthropic, openai, Refusal } from "../../test/dialects.ts";
import { modelServer } from "../../test/model-server.ts";
import { tool } from "../../test/turns.ts";
import { Assistant, complete } from "../index.ts";

const messages = [{ role: "user", content: "Hi" }];
const tools = [tool("f", () => "ok"), tool("g", () => "ok")];

/** A dialect that also refuses a request when `objection` gives a message for it. */
const stricter = (dialect, objection) => ({
  ...dialect,
  read(body) {
    const message = objection(body);
    if (message) throw new Refusal(message);
    return dialect.read(body);
  },
});

test("thoughts that Anthropic has bound to another prompt are left out, and the others are kept", async (t) => {
  const thoughtsOf = ({ messages }) =>
    messages.flatMap(({ content }) => content.flatMap((block) => block.thinking ?? []));
  // Each thought here is the prompt under which it was made.
  const promptOf = ({ system, tool_choice }) => `${system.match(/cats|dogs/)}${tool_choice.type}`;
  const bound = stricter(
    anthropic,
    (body) =>
      thoughtsOf(body).some((thought) => thought !== promptOf(body)) &&
      "messages.1.content.0: Invalid `signature` in `thinking` block. The block is bound to a different conversation.",
  );
  const round = (reasoning) => ({ reasoning, calls: [["f", {}]] });
  const replies = [round("catsauto"), round("catsauto"), "One", round("dogsauto"), "Two"];
  const server = await modelServer(bound, replies, t);
  const extensions = [{ context: async ({ input }) => ({ text: input }) }];
  const assistant = new Assistant({ provider: server.provider(), tools, extensions, maxToolRounds: 2 });
  const history = { messages: [] };
  expect((await assistant.chat("cats", { history })).text).toBe("One");
  expect((await assistant.chat("dogs", { history })).text).toBe("Two");
  expect(thoughtsOf(server.seen.at(-1).body)).toEqual(["dogsauto"]);
});

test.for([
  [anthropic, 'tool_choice: type "tool" and "any" are not supported for this model.'],
  [anthropic, "Thinking may not be enabled when tool_choice forces tool use."],
  [openai, "This model does not support this tool_choice"],
])(
  "a model that takes no forced choice is offered that tool alone, and asked for it (%#)",
  async ([dialect, no], t) => {
    const unforced = stricter(dialect, ({ tool_choice }) => (tool_choice?.name || tool_choice?.function) && no);
    const server = await modelServer(unforced, [{ calls: [["g", {}]] }, "Done"], t);
    const result = await new Assistant({ provider: server.provider(), tools, toolChoice: { name: "g" } }).chat("Go");
    expect(server.seen[1]).toMatchObject({ tools: ["g"], user: [expect.stringContaining("Call the tool g")] });
    expect(server.seen[2].tools).toEqual(["f", "g"]);
    expect(result.messages[0].content).toBe("Go");
  },
);

test("a server that wants reasoning on every earlier reply gets it", async (t) => {
  const deepseek = stricter(
    openai,
    (body) =>
      body.messages.some((message) => message.role === "assistant" && !message.reasoning_content) &&
      "The `reasoning_content` in the thinking mode must be passed back to the API.",
  );
  const server = await modelServer(deepseek, [{ reasoning: "Hm", text: "One" }, "Two", "Three"], t);
  const [assistant, history] = [new Assistant({ provider: server.provider(), tools }), { messages: [] }];
  for (const input of ["1", "2", "3"]) await assistant.chat(input, { history });
  expect(server.seen.at(-1).body.messages[1].reasoning_content).toBe("Hm");
});

test.for([
  [openai, "Invalid schema for response_format 'reply'"],
  [anthropic, "output_config.format.schema: too many optional parameters"],
])("one schema that is refused does not stop the next from being enforced (%#)", async ([dialect, no], t) => {
  const picky = stricter(dialect, (body) => JSON.stringify(body).includes("odd") && no);
  const server = await modelServer(picky, ["{}", "{}"], t);
  const provider = server.provider();
  for (const name of ["odd", "even"]) {
    await complete(provider, {
      messages,
      outputSchema: { type: "object", properties: { [name]: { type: "string" } } },
    });
  }
  expect(server.seen.at(-1).schema).toMatchObject({ properties: { even: {} } });
});

test("Azure's filter on the prompt blocks, and no fallback is asked", async (t) => {
  const azure = { ...openai, error: (message) => ({ error: { message, code: "content_filter" } }) };
  const server = await modelServer(azure, [{ status: 400, message: "The response was filtered" }, "Spare"], t);
  const provider = server.provider({ fallbacks: [server.provider()] });
  await expect(complete(provider, { messages })).rejects.toMatchObject({ code: "blocked" });
});
