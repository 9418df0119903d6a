// Runs against the real model that THREADBUS_LIVE_MODEL names, at THREADBUS_LIVE_BASE_URL if that is set.
// It asks little, so that a tiny model can pass.
import { Assistant, LLMProvider, LLMTool } from "threadbus";
import { expect, test } from "vitest";

const { THREADBUS_LIVE_MODEL: model, THREADBUS_LIVE_BASE_URL: baseUrl, THREADBUS_LIVE_API_KEY: apiKey } = process.env;
if (!model) throw new Error("Name a model in THREADBUS_LIVE_MODEL, such as ollama/qwen3.");
const provider = new LLMProvider({
  model,
  baseUrl,
  apiKey,
  extraBody: JSON.parse(process.env.THREADBUS_LIVE_BODY ?? "{}"),
});

test("a chat goes on from its history", async () => {
  const assistant = new Assistant({ provider, systemPrompt: "Answer in one short sentence." });
  const history = { messages: [] };
  expect((await assistant.chat("What is the capital of France?", { history })).text).toMatch(/paris/i);
  expect((await assistant.chat("Which city did you just name?", { history })).text).toMatch(/paris/i);
});

test("an answer streams in pieces", async () => {
  const pieces = [];
  const onEvent = (event) =>
    event.type === "restart" ? pieces.splice(0) : event.type === "text" && pieces.push(event.text);
  const { text } = await new Assistant({ provider }).chat("Describe the sea in five sentences.", { onEvent });
  expect(pieces.length).toBeGreaterThan(1);
  expect(pieces.join("")).toBe(text);
});

test("structured output fits its schema", async () => {
  const outputSchema = { type: "object", properties: { city: { type: "string" } }, required: ["city"] };
  const { output } = await new Assistant({ provider }).chat("What is the capital of France?", { outputSchema });
  expect(output.city).toMatch(/paris/i);
});

test("a forced tool call runs, and the model answers after it", async () => {
  const cities = [];
  const weather = new LLMTool({
    name: "get_weather",
    description: "Current weather for a city",
    parameters: { type: "object", properties: { city: { type: "string" } }, required: ["city"] },
    func: ({ city }) => cities.push(city) && `It is snowing in ${city}.`,
  });
  const assistant = new Assistant({
    provider,
    tools: [weather],
    toolChoice: { name: "get_weather" },
    maxToolRounds: 2,
  });
  const { text } = await assistant.chat("What is the weather in Oslo?");
  expect(cities[0]).toMatch(/oslo/i);
  expect(text.trim()).not.toBe("");
});
