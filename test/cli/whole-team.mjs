// A program that uses the built package by its name, and must end by itself.
import * as threadbus from "threadbus";

const server = await threadbus.startServer({ port: 0 });
const provider = new threadbus.LLMProvider({ model: "gpt-5-test", apiKey: process.argv[2], baseUrl: process.argv[3] });
const retriever = await threadbus.KnowledgeBase.open({});
await retriever.add([{ id: "tides", content: "High tide is at noon.", metadata: { source: "almanac.md" } }]);

const tools = [new threadbus.RetrievalTool({ retrievalAgentJid: "library@localhost" })];
const user = new threadbus.Agent(await server.account("user"));
const team = [
  user,
  new threadbus.RetrievalAgent({ ...(await server.account("library")), retriever }),
  new threadbus.LLMAgent({ ...(await server.account("pilot")), provider, tools, store: "pilot.db" }),
  new threadbus.CoordinatorAgent({ ...(await server.account("captain")), provider, subagentIds: ["pilot@localhost"] }),
];
await Promise.all(team.map((agent) => agent.start()));
const { body, data } = await user.request("captain@localhost", "When can we sail?");
console.log(body, data.sources[0].uri);
await Promise.all(team.map((agent) => agent.stop()));
await server.stop();
