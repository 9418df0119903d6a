import {
  Agent,
  AgentTool,
  Assistant,
  CoordinatorAgent,
  CyclicBehaviour,
  HumanInTheLoopTool,
  LLMAgent,
  LLMProvider,
  LLMTool,
  RemoteRetriever,
  RetrievalBehaviour,
  RetrievalTool,
  WindowSizeContext,
  Workflow,
  WorkflowAgent,
} from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { expect, test } from "vitest";
import { useTeam } from "../team.ts";

const team = useTeam();
const account = { jid: "a@localhost", password: "s3cret" };
const provider = new ScriptedProvider(() => "Yes.");
const refusal = (slip) =>
  Promise.resolve()
    .then(slip)
    .then(expect.unreachable, (error) => error);

test.for([
  [() => new Agent("a@localhost", "s3cret"), "Agent takes its options as one object"],
  [() => new LLMProvider("s3cret"), "LLMProvider takes its options as one object"],
  [() => new Agent(Promise.resolve(account)), "are a promise. Await it"],
  [() => new Agent({ ...Promise.resolve(account) }), "await server.account"],
  [() => new LLMAgent({ ...account, provider: Promise.resolve(provider) }), "provider of LLMAgent is a promise"],
  [() => new LLMAgent({ ...account, provider, system_prompt: "" }), "such as systemPrompt"],
  [() => new CoordinatorAgent({ ...account, provider, subagent_ids: [] }), "such as subagentIds"],
  [() => new LLMProvider({ model: "gpt-5-nano", api_key: "s3cret" }), "such as apiKey"],
  [() => new LLMTool({ name: "a", func() {}, needs_approval: true }), "such as needsApproval"],
  [() => new RetrievalTool({ retrieval_agent_jid: "a@localhost" }), "such as retrievalAgentJid"],
  [() => new HumanInTheLoopTool({ humanExpertJid: "a@localhost", timeout: 30 }), "Give timeoutMs"],
  [() => new AgentTool({ agent: "a@localhost", timeout: 30 }), "Give timeoutMs"],
  [() => new CyclicBehaviour({ run() {}, on_end() {} }), "such as onEnd"],
  [() => Workflow.load({ csv: "" }, { max_steps: 1 }), "such as maxSteps"],
  [() => new RetrievalTool({ retrievalAgentJid: new Agent(account) }), "this is an object (Agent)"],
  [() => new Agent({ ...account, allow: [account] }), "this is an object."],
  [() => new Agent({ ...account, maxHops: account }), "is an object."],
  [() => new Assistant({ provider, contextManagement: WindowSizeContext }), "is a function. Give a strategy"],
  [() => Workflow.validate({ csv: "" }, { node_types: {} }), "such as nodeTypes"],
  [() => new RetrievalBehaviour({ retriever: { search() {} }, caller_filters: {} }), "such as callerFilters"],
  [() => new RemoteRetriever({ retrievalAgentJid: "a@localhost", timeout: 30 }), "Give timeoutMs"],
  [() => new LLMAgent({ ...account, provider, approvers: "b@localhost" }), "approvers must be a list"],
  [() => new LLMAgent({ ...account, provider, terminationMarkers: "<END>" }), "terminationMarkers must be a list"],
  [() => new LLMAgent({ ...account, provider, approvers: ["b@localhost"], approvalTimeoutMs: 0 }), "approvalTimeoutMs"],
  [() => new HumanInTheLoopTool({ humanExpertJid: "a@localhost", experts: "bob" }), "experts must be a list"],
  [() => new HumanInTheLoopTool({ experts: [{ jid: "a@localhost", skills: "law" }] }), "skills must be a list"],
  [() => new WorkflowAgent({ ...account, workflow: "a.csv", inputs: "id" }), "inputs must be a list"],
  [() => new WorkflowAgent({ ...account, workflow: "a.csv", outputs: "id" }), "outputs must be a list"],
  [() => new WorkflowAgent({ ...account, workflow: "a.csv", experts: "b@localhost" }), "experts must be a list"],
  [() => new WorkflowAgent({ ...account, workflow: "a.csv", questionTimeoutMs: "5m" }), "questionTimeoutMs"],
])("slip %# is refused with its remedy, and shows no secret", async ([slip, words]) => {
  const { code, message } = await refusal(slip);
  expect({ code, message }).toEqual({ code: "invalid_input", message: expect.stringContaining(words) });
  expect(message).not.toContain("s3cret");
});

test("a request names a wrong addressee or option", async () => {
  const me = await team.start("me");
  expect((await refusal(() => me.request(new Agent(account), "Hi"))).message).toMatch(
    /`jid`, but this is an object \(Agent\)\.$/,
  );
  expect((await refusal(() => me.request("desk", "Hi"))).message).toContain("Write it as desk@localhost.");
  expect((await refusal(() => me.request(me.jid, "Hi", { timeout: 30 }))).message).toContain("Give timeoutMs");
});
