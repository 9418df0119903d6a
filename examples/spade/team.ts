// A Python SPADE-LLM agent between two Threadbus agents: lead → researcher (Python) → docs.
//
//   npx tsx examples/spade/team.ts ["a question"]
//
// The first run installs SPADE-LLM beside this file, unless PYTHON names an interpreter that has it.
// Both models are scripted, unless MODEL names one, such as openai/gpt-5-nano.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { Agent, CoordinatorAgent, KnowledgeBase, LLMProvider, RetrievalAgent, startServer } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function installedPython(): string {
  const [python, marker] = [here(".cache/bin/python"), here(".cache/ready")];
  if (existsSync(marker)) return python;
  console.error("Installing SPADE-LLM, which needs Python 3.11 or 3.12…");
  execFileSync("python3", ["-m", "venv", here(".cache")], { stdio: "inherit" });
  execFileSync(python, ["-m", "pip", "install", "--quiet", "-r", here("requirements.txt")], { stdio: "inherit" });
  writeFileSync(marker, "");
  return python;
}

const python = process.env.PYTHON ?? installedPython();
const server = await startServer({ port: 0 });

const knowledge = await KnowledgeBase.open({});
await knowledge.add([
  { id: "refunds", content: "Refunds take five days." },
  { id: "warranty", content: "The warranty lasts two years." },
]);
// The fixed resource lets Python's retrieval tool recognise the answers.
const docs = new RetrievalAgent({
  ...(await server.account("docs")),
  jid: "docs@localhost/threadbus",
  retriever: knowledge,
});

const scripted = new ScriptedProvider(({ messages }) => {
  const { role, content = "" } = messages.at(-1) ?? {};
  if (role === "tool") return `The researcher says: ${content}`;
  return { toolCalls: [{ name: "send_to_agent", arguments: { agent_id: "researcher", command: String(content) } }] };
});
// In this direction the bare JID is enough.
const lead = new CoordinatorAgent({
  ...(await server.account("lead")),
  provider: process.env.MODEL ? new LLMProvider({ model: process.env.MODEL }) : scripted,
  subagentIds: ["researcher@localhost"],
});

const { jid, password, service } = await server.account("researcher");
const researcher = spawn(python, [here("researcher.py")], {
  stdio: ["pipe", "pipe", "inherit"],
  env: {
    ...process.env,
    XMPP_JID: jid,
    XMPP_PASSWORD: password,
    XMPP_PORT: new URL(service).port,
    // Otherwise LiteLLM downloads its price list when it is imported.
    LITELLM_LOCAL_MODEL_COST_MAP: "True",
  },
});
const ended = once(researcher, "close");

const me = new Agent(await server.account("me"));
const agents = [docs, lead, me];
try {
  const failed = ended.then(() => Promise.reject(new Error("The Python agent did not start.")));
  await Promise.race([once(researcher.stdout, "data"), failed]);
  await Promise.all(agents.map((agent) => agent.start()));
  const reply = await me.request("lead@localhost", process.argv[2] ?? "How long do refunds take?");
  console.log(reply.body);
} finally {
  researcher.stdin.end();
  await Promise.allSettled([ended, ...agents.map((agent) => agent.stop())]);
  await server.stop();
}
