export { sourcesOf } from "./bus-tool.ts";
export { ChatAgent, type ChatAgentOptions } from "./chat-agent.ts";
export type { ConversationState } from "./llm/conversations.ts";
export { LLMAgent, type LLMAgentOptions } from "./llm/llm-agent.ts";
export { LLMBehaviour, type LLMBehaviourOptions } from "./llm/llm-behaviour.ts";
export type { RoutingFunction, RoutingResponse } from "./llm/routing.ts";
export type { Decision } from "./people/decisions.ts";
export { HumanInTheLoopTool, type HumanInTheLoopToolOptions } from "./people/human-tool.ts";
export type { Expert } from "./people/pool.ts";
export { type Answer, answerReply, type Question, readQuestion } from "./people/question.ts";
export { RemoteRetriever, type RemoteRetrieverOptions } from "./retrieval/remote-retriever.ts";
export { RetrievalAgent, type RetrievalAgentOptions } from "./retrieval/retrieval-agent.ts";
export {
  RetrievalBehaviour,
  type RetrievalBehaviourOptions,
  type RetrievalStats,
} from "./retrieval/retrieval-behaviour.ts";
export { RetrievalTool, type RetrievalToolOptions } from "./retrieval/retrieval-tool.ts";
export { FORGET } from "./retrieval/writing.ts";
export { AgentTool, type AgentToolOptions } from "./team/agent-tool.ts";
export { CoordinatorAgent, type CoordinatorAgentOptions } from "./team/coordinator-agent.ts";
export type { Subagent } from "./team/subagents.ts";
export { readWorkflowAnswer, workflowQuestionText } from "./workflow/questions.ts";
export { WorkflowAgent, type WorkflowAgentOptions } from "./workflow/workflow-agent.ts";
