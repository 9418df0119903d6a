// A critic reviews each answer. Its suggestions go into the prompt when a similar task comes.
import { Assistant, Feedback, LLMProvider } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const writer = model
  ? new LLMProvider({ model })
  : new ScriptedProvider(({ messages }) =>
      messages[0]?.content.includes("Apologise") ? "We are sorry: your order is late." : "Your order is late.",
    );
const critic = model ? writer : new ScriptedProvider(() => '{"confidence": 4, "suggestions": ["Apologise first."]}');

// Letter counts stand in for an embedding model, such as "ollama/nomic-embed-text".
const embedder = (texts: string[]): number[][] =>
  texts.map((text) => [..."abcdefghijklmnopqrstuvwxyz"].map((letter) => text.split(letter).length - 1));

const feedback = new Feedback({ provider: critic, embedder }); // with `path`, it outlasts the process
const assistant = new Assistant({ provider: writer, systemPrompt: "Write one sentence.", extensions: [feedback] });

for (const task of ["Tell Ana that her order is late.", "Tell Bo that his order is late."]) {
  const { messages } = await assistant.observe(task); // what the model is about to be sent
  console.log(`\nsystem: ${messages[0]?.content}\nme: ${task}`);
  console.log(`assistant: ${(await assistant.chat(task)).text}`);
  await assistant.stop(); // waits for the critic, who works in the background; the next turn starts it again
}
