// How nodes reach the outside. The engine knows these shapes, and nothing of what stands behind them.
import type { Json, JsonObject } from "@threadbus/core";
import type { KnowledgeBase } from "@threadbus/knowledge";

/** What an `input`, `human` or `suspend` node waits for. */
export type WorkflowQuestion = {
  /** Names this wait within its run. */
  id: string;
  /** The run's id. */
  run: string;
  /** The name of the node that waits. */
  node: string;
  /** A `human` node's interaction_type, or the type of another node. */
  type: "input" | "text_input" | "approval" | "choice" | "edit" | "conversation" | "suspend";
  /** With its placeholders filled. */
  prompt: string;
  /** What a `choice` offers. */
  options: Json[];
  /** The answer when `timeoutMs` has passed. */
  defaultOption?: Json | undefined;
  /** From the row's timeout_seconds. */
  timeoutMs?: number | undefined;
  /** The people whom the row names. */
  to: string[];
  /** The node's inputs. */
  inputs: JsonObject;
  /** The node's options, with `env:` not expanded. */
  context: JsonObject;
};

/** `action` is such as `approve` or `reject`; `data` such as `{ text }`, `{ choice }` or `{ edited }`. */
export type WorkflowAnswer = { action?: string | undefined; data?: Json | undefined };

/** What comes with each call of a service. */
interface ServiceCall {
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
  /** As `csv_reader` and `csv_writer`. */
  csv: StorageService;
  /** As `json_reader` and `json_writer`. */
  json: StorageService;
  /** As `file_reader` and `file_writer`. */
  file: StorageService;
  /** As `vector_reader` and `vector_writer`. */
  vector: StorageService;
  /** All four. */
  storage: Record<"csv" | "json" | "file" | "vector", StorageService>;
  /** Shared by the nodes of a run, but not recorded: a resumed run finds it empty. */
  memory: Map<string, unknown>;
  /** The nodes of the caller's graph. */
  node_registry: Record<string, { type: string; description: string; prompt: string }>;
}

/** The services that need no host. */
export const OWN_SERVICES = ["llm", "storage", "csv", "json", "file", "vector", "memory", "node_registry"] as const;
