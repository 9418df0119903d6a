// A Python SPADE-LLM agent between two Threadbus agents: lead → researcher (spade/researcher.py) → docs.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { Agent, CoordinatorAgent, KnowledgeBase, LLMProvider, RetrievalAgent, startServer } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider([
      { toolCalls: [{ name: "send_to_agent", arguments: { agent_id: "researcher", command: "Find the warranty." } }] },
      ({ messages }) => `The researcher says: ${messages.at(-1)?.content}`,
    ]);

const server = await startServer({ port: 0 });
const { jid, password, service } = await server.account("researcher");
const researcher = spawn(process.env.PYTHON || "python3", [join(import.meta.dirname, "spade/start.py")], {
  stdio: ["pipe", "pipe", "inherit"],
  env: { ...process.env, XMPP_JID: jid, XMPP_PASSWORD: password, XMPP_PORT: new URL(service).port },
});
const failed = (): never => {
  console.error("The Python agent did not run. It needs Python 3.11 or 3.12, as python3 or named in PYTHON.");
  process.exit(1);
};
researcher.on("error", failed).on("exit", (code) => code === 0 || failed());
await once(researcher.stdout, "data"); // it is online

const retriever = await KnowledgeBase.open({});
await retriever.add([{ content: "Refunds take five days." }, { content: "The warranty lasts two years." }]);
// The fixed resource lets Python's retrieval tool recognise the answers.
const docs = new RetrievalAgent({ ...(await server.account("docs")), jid: "docs@localhost/threadbus", retriever });
const lead = new CoordinatorAgent({ ...(await server.account("lead")), provider, subagentIds: [jid] });
const me = new Agent(await server.account("me"));
const agents = [docs, lead, me];
await Promise.all(agents.map((agent) => agent.start()));

const reply = await me.request("lead@localhost", "Ask the researcher how long the warranty lasts.");
console.log(`lead: ${reply.body}`);

researcher.stdin.end();
await Promise.all([once(researcher, "exit"), ...agents.map((agent) => agent.stop())]);
await server.stop();
