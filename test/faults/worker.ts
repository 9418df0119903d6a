// One agent of a fault run, in a process of its own: a requester, the plain handler or the LLM agent.
import { hash, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "@threadbus/core";
import { Agent, type AgentOptions, type ChatMessage, LLMAgent, PeriodicBehaviour } from "threadbus";
import { ScriptedProvider, type ScriptedReply } from "threadbus/testing";
import { type Fact, note, until } from "./ledger.ts";
import { type Mutation, mutations } from "./mutations.ts";
import { headOf, payloadOf, planOf, restOf, type Workload } from "./workload.ts";

/** How far the run has come. */
export interface Progress {
  /** The number of requests that each requester may have made. */
  released: number;
  /** The number of rounds whose fault has struck. */
  struck: number;
}

export interface WorkerConfig {
  /** `clerk`, `assistant`, or a requester's name. */
  name: string;
  agent: AgentOptions;
  workload: Workload;
  progress: Progress;
  ledger: string;
  timeoutMs: number;
  without?: Mutation;
}

const config: WorkerConfig = JSON.parse(process.argv[2]);
const { workload, progress, timeoutMs } = config;
const record = (fact: Fact): void => note(config.ledger, fact);
process.on("disconnect", () => process.exit());
process.on("message", (news) => Object.assign(progress, news));
// A replica that wakes to find its lease gone says so, and rightly.
let paused = false;
process.on("SIGCONT", () => {
  paused = true;
});
if (config.without) mutations[config.without]();

async function effect(name: string, sender: string): Promise<string> {
  const { held, round, effectMs } = planOf(workload, name);
  const nonce = randomUUID();
  record({ type: "effect", name, sender, nonce });
  if (held) await until(() => progress.struck > round, timeoutMs);
  if (effectMs > 0) await sleep(effectMs);
  return `done ${name} ${nonce}`;
}

function clerk(): Agent {
  const agent = new Agent(config.agent);
  agent.onRequest(
    async ({ body, chain, conversation, thread }, turn) => {
      if (thread?.startsWith("shared")) {
        const previous = (await agent.get<string>(conversation)) ?? "the start";
        record({ type: "follows", name: headOf(body), conversation, previous });
        turn.set(conversation, headOf(body));
      }
      turn.afterReply(() => record({ type: "recorded", name: headOf(body) }));
      return `${await effect(headOf(body), chain[0])}\n${restOf(body)}`;
    },
    {
      template: ({ body }) => {
        record({ type: "taken", name: headOf(body) });
        return true;
      },
    },
  );
  return agent;
}

/** The model calls one tool, and then reports its result and repeats the payload. */
function model(messages: ChatMessage[]): ScriptedReply {
  const requests = messages.filter(({ role }) => role === "user").map(({ content }) => content);
  const names = requests.map(headOf);
  const name = names[names.length - 1];
  if (new Set(names.map((one) => one.split("/")[0])).size > 1 || new Set(names).size < names.length) {
    record({ type: "wrong", what: `the history of ${name} is ${names}` });
  }
  const { route, thread } = planOf(workload, name);
  // After a large message, the history may have been trimmed to nothing.
  if (names.length > 1)
    record({ type: "follows", name, conversation: `${thread} of the model`, previous: names[names.length - 2] });
  const own = route === "assistant";
  const last = messages[messages.length - 1];
  if (last.role !== "tool") {
    if (own) record({ type: "taken", name });
    return { toolCalls: [{ name: own ? "act" : "ask_clerk", arguments: { name } }], delayMs: 5 };
  }
  if (own && !last.isError) record({ type: "recorded", name });
  const unknown = last.isError && last.content.includes("may or may not have taken effect");
  return {
    text: `${unknown ? "outcome_unknown" : last.content}\n${restOf(requests[requests.length - 1])}`,
    delayMs: 5,
  };
}

function assistant(): Agent {
  const parameters = { type: "object", properties: { name: { type: "string" } }, required: ["name"] };
  const askClerk = async ({ name }) => headOf((await agent.request("clerk@localhost", name, { timeoutMs })).body);
  const agent: Agent = new LLMAgent({
    ...config.agent,
    provider: new ScriptedProvider(({ messages }) => model(messages)),
    tools: [
      { name: "act", parameters, timeoutMs, func: ({ name }, { user }) => effect(name, user) },
      { name: "ask_clerk", parameters, timeoutMs, idempotent: true, func: askClerk },
    ],
  });
  return agent;
}

async function ask(agent: Agent, name: string): Promise<void> {
  const plan = planOf(workload, name);
  const { id, thread, route } = plan;
  const payload = payloadOf(workload, plan);
  const to = `${route === "clerk" ? route : "assistant"}@localhost`;
  record({ type: "asked", name });
  const { text, verdict } = await agent.request(to, `${name}\n${payload}`, { id, thread, timeoutMs }).then(
    ({ body }) => ({ text: body, verdict: restOf(body) === payload ? headOf(body).split(" ")[0] : "garbled" }),
    (error) => ({ text: error.message, verdict: error.code }),
  );
  record({ type: "outcome", name, verdict, head: headOf(text), digest: hash("sha256", JSON.stringify(text)) });
}

const agent = { clerk, assistant }[config.name]?.() ?? new Agent(config.agent);
// A behaviour with a loop runs on the front alone.
if (config.agent.store?.startsWith("postgres:")) {
  let told = false;
  agent.on("status", () => {
    told = false;
  });
  const run = (): void => {
    if (!told) record({ type: "front", name: config.name });
    told = true;
  };
  agent.addBehaviour(new PeriodicBehaviour({ periodMs: 200, run }));
}
// The server or the database may be down at this moment. A supervisor would start the agent again, and so does this.
for (;;) {
  try {
    await agent.start();
    break;
  } catch (error) {
    if (error.code !== "unreachable" && error.code !== "store_failed") throw error;
    await sleep(200);
  }
}
agent.on("error", async (error) => {
  // Node reads its sockets before its signals, so the loss can be known before SIGCONT is.
  await new Promise(setImmediate);
  if (!(paused && codeOf(error) === "conflict")) record({ type: "wrong", what: `${config.name} reported ${error}` });
});
record({ type: "online" });

if (workload.requesters.includes(config.name)) {
  // After a restart it knows nothing but its ids, and asks again from the first.
  let next = 0;
  const catchUp = (): void => {
    while (next < progress.released) void ask(agent, `${config.name}/${next++}`);
  };
  process.on("message", catchUp);
  catchUp();
}
