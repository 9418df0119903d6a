// The names that a block in the manual may use without declaring them. Every public export is such a name too.
import type { DynamicTool } from "@langchain/core/tools";
import type * as Threadbus from "threadbus";
import type * as Zod from "zod";

declare global {
  // Parts of Threadbus that are set up elsewhere.
  const server: Threadbus.XmppServer;
  const account: Awaited<ReturnType<Threadbus.XmppServer["account"]>>;
  const password: string;
  const provider: Threadbus.Provider;
  const embedder: Threadbus.Embedder;
  const knowledge: Threadbus.KnowledgeBase;
  const retriever: Threadbus.Retriever;
  const agent: Threadbus.LLMAgent;
  const assistant: Threadbus.Assistant;
  const docs: Threadbus.RetrievalAgent;
  const shop: Threadbus.Agent;
  const admin: Threadbus.Agent;
  const signal: AbortSignal;
  const z: typeof Zod.z;

  // The reader's own values and code.
  const id: string;
  const url: string;
  const token: string;
  const email: string;
  const parameters: Zod.ZodObject<{ euros: Zod.ZodNumber }>;
  const langChainTool: DynamicTool;
  const polishGraph: Threadbus.WorkflowGraph;
  const shortenGraph: Threadbus.WorkflowGraph;
  const payments: { charge(order: string, idempotencyKey: string): Promise<string> };
  const mail: Mailer;
  const memories: {
    retrieve(user: string | undefined, query: string, count: number): Promise<Record<string, string>[]>;
    add(user: string | undefined, input: string, output: string): Promise<void>;
  };
  class Mailer {
    send(first: string, second: string): Promise<void>;
  }
  function lookUp(city: string, signal: AbortSignal): Promise<string>;
  function refund(order: { euros: number }): Promise<string>;
  function confirm(tool: string, args: object, signal: AbortSignal | undefined): Promise<boolean>;
  function audit(...fields: (string | undefined)[]): void;
  function post(text: Threadbus.Json | undefined): Promise<string>;
}
