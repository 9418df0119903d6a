// A coordinator splits a question among its team, and writes the answer. Any agent can be a subagent.
import { Agent, CoordinatorAgent, LLMProvider, startServer } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";

const model = process.env.THREADBUS_MODEL;
console.log(`Model: ${model || "scripted"}`);
const tasks = [
  { agent_id: "stock@localhost", command: "How many helmets are there?" },
  { agent_id: "shipping@localhost", command: "How long does a parcel take to Oslo?" },
];
const provider = model
  ? new LLMProvider({ model })
  : new ScriptedProvider([
      { toolCalls: [{ name: "send_to_agents_parallel", arguments: { tasks } }] },
      ({ messages }) => {
        const [stock, shipping] = JSON.parse(messages.at(-1)?.content ?? "");
        return `${stock.response} ${shipping.response}`;
      },
    ]);

const server = await startServer({ port: 0 });

// The coordinator's model is shown each description.
async function subagent(name: string, description: string, answer: string): Promise<Agent> {
  const agent = new Agent({ ...(await server.account(name)), description });
  agent.onRequest((command) => {
    console.log(`${command.sender} asks ${name}: ${command.body}`);
    return answer;
  });
  return agent;
}
const team = [
  await subagent("stock", "Knows what is in stock", "We have 12 helmets."),
  await subagent("shipping", "Knows delivery times", "Parcels take three days."),
];

const subagentIds = team.map((agent) => agent.jid);
const lead = new CoordinatorAgent({ ...(await server.account("lead")), provider, subagentIds });
const me = new Agent(await server.account("me"));
const agents = [...team, lead, me];
await Promise.all(agents.map((agent) => agent.start()));

const reply = await me.request("lead@localhost", "Do you have helmets, and how soon can one be in Oslo?");
console.log(`lead: ${reply.body}`);

await Promise.all(agents.map((agent) => agent.stop()));
await server.stop();
