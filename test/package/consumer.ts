// A user's program. It is compiled and run in a project that has installed the package.
import { Agent, KnowledgeBase, LLMAgent, LLMTool, startServer, ThreadbusError } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

// A file on disk is searched by the worker, which is a bundle of its own.
const knowledge = await KnowledgeBase.open({ path: "knowledge.db" });
await knowledge.add([{ id: "tides", content: "High tide is at noon." }]);

const lookUp = new LLMTool({
  name: "look_up",
  description: "Searches the almanac",
  parameters: { type: "object", properties: { query: { type: "string" } }, required: ["query"] },
  func: async ({ query }) => (await knowledge.search(String(query)))[0]?.content,
});
const provider = new ScriptedProvider([
  { toolCalls: [{ name: "look_up", arguments: { query: "tide" } }] },
  ({ messages }) => `The almanac says: ${messages.at(-1)?.content}`,
]);

const server = await startServer({ port: 0 });
const pilot = new LLMAgent({ ...(await server.account("pilot")), provider, tools: [lookUp], store: "pilot.db" });
const me = new Agent(await server.account("me"));
await Promise.all([pilot.start(), me.start()]);

const answer: string = (await me.request("pilot@localhost", "When can we sail?")).body;
const refusal: unknown = await me.request("nobody@localhost", "Hello?").catch((error: unknown) => error);
console.log(answer, refusal instanceof ThreadbusError);

await Promise.all([pilot.stop(), me.stop(), knowledge.close()]);
await server.stop();

// @ts-expect-error An account needs a password. Types that had decayed to `any` would let this pass.
export const incomplete = () => new Agent({ jid: "me@localhost" });
