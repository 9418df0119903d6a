// How nodes reach the outside. The engine knows these shapes, and nothing of what stands behind them.
import type { Json, JsonObject } from "@threadbus/core";
import type { KnowledgeBase } from "@threadbus/knowledge";

/** What an `input`, `human` or `suspend` node waits for. */
export type WorkflowQuestion = {
  /** Names this wait within its run. */
  id: string;
  run: string;
  node: string;
  type: "input" | "text_input" | "approval" | "choice" | "edit" | "conversation" | "suspend";
  prompt: string;
  /** What a `choice` offers. */
  options: Json[];
  defaultOption?: Json | undefined;
  timeoutMs?: number | undefined;
  /** The people whom the row names. */
  to: string[];
  inputs: JsonObject;
  /** The node's options, with `env:` not expanded. */
  context: JsonObject;
};

/** `action` is such as `approve` or `reject`; `data` such as `{ text }`, `{ choice }` or `{ edited }`. */
export type WorkflowAnswer = { action?: string | undefined; data?: Json | undefined };

export interface ServiceCall {
  signal: AbortSignal;
  /** The same when a resumed run makes this call again. */
  idempotencyKey: string;
}

/** Does what a reader or writer node does, with that node's parameters. */
export interface StorageService {
  read(location: string, parameters?: JsonObject): Promise<Json>;
  write(location: string, data: Json, parameters?: JsonObject): Promise<Json>;
}

/** The services that built-in nodes use, and those that every run offers to custom ones. */
export interface WorkflowServices {
  /** Asks a person. Without it, or when it gives no answer, the run pauses. */
  people: { ask(question: WorkflowQuestion, call: ServiceCall): Promise<WorkflowAnswer | undefined> };
  /** Asks an agent, for `agent` nodes. */
  agents: {
    request(
      to: string,
      body: string,
      options: ServiceCall & { data: JsonObject; thread: string | undefined; timeoutMs: number },
    ): Promise<{ body: string; data?: Json | undefined }>;
  };
  /** Takes the messages of `suspend` nodes. */
  events: { publish(topic: string, event: JsonObject): unknown };
  /** Stands in for the files of vector nodes. */
  knowledge: Pick<KnowledgeBase, "add" | "search">;

  /** `options` are those of an `llm` node, such as `model`. */
  llm: { ask(prompt: string, options?: JsonObject): Promise<string> };
  csv: StorageService;
  json: StorageService;
  file: StorageService;
  vector: StorageService;
  storage: Record<"csv" | "json" | "file" | "vector", StorageService>;
  /** Shared by the nodes of a run, but not recorded: a resumed run finds it empty. */
  memory: Map<string, unknown>;
  /** The nodes of the caller's graph. */
  node_registry: Record<string, { type: string; description: string; prompt: string }>;
}

/** The services that need no host. */
export const OWN_SERVICES = ["llm", "storage", "csv", "json", "file", "vector", "memory", "node_registry"] as const;
