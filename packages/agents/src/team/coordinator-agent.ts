import { checkOptions, messageOf, positive, throwIfAborted } from "@threadbus/core";
import type { Extension, LLMTool, Source, ToolContext } from "@threadbus/llm";
import { BusTool, type Caller } from "../bus-tool.ts";
import { LLMAgent, type LLMAgentOptions } from "../llm/llm-agent.ts";
import { delegate } from "./delegation.ts";
import { type Subagent, Subagents } from "./subagents.ts";

export interface CoordinatorAgentOptions extends LLMAgentOptions {
  /** The team's JIDs. */
  subagentIds: string[];
  /** Starts the name of every thread to a subagent. Default `coordination`. */
  coordinationSession?: string;
  /** How long a subagent has for one command. Default 2 minutes. */
  subagentResponseTimeoutMs?: number;
}

const SYSTEM_PROMPT = `You coordinate a team of agents. Split the request into commands for those who can carry them out.
A subagent sees only what you send it, so make each command complete. Send independent commands in parallel.
When you have what you need, write the final answer yourself: the requester sees none of the team's messages.`;

interface Command {
  agent_id: string;
  command: string;
}

const COMMAND = {
  type: "object",
  properties: {
    agent_id: { type: "string", description: "The subagent's JID" },
    command: { type: "string", description: "The task, with all that is needed for it" },
  },
  required: ["agent_id", "command"],
};

function teamTools(subagents: Subagents, options: CoordinatorAgentOptions): LLMTool[] {
  const { coordinationSession: prefix = "coordination", subagentResponseTimeoutMs = 120_000 } = options;
  const settings = {
    prefix,
    timeoutMs: positive("subagentResponseTimeoutMs", subagentResponseTimeoutMs),
    metadata: { coordination_session: prefix },
  };
  const send = ({ agent_id, command }: Command, caller: ToolContext & Caller): Promise<string> =>
    subagents.command(agent_id, (to) => delegate({ ...settings, to, text: command }, caller));
  return [
    new BusTool<Command>({
      name: "send_to_agent",
      description: "Sends a command to one subagent and returns its answer.",
      parameters: COMMAND,
      watches: subagents.jids,
      func: send,
    }),
    new BusTool<{ tasks: Command[] }>({
      name: "send_to_agents_parallel",
      description: "Sends several commands at once, and returns each one's answer or error, in order.",
      parameters: {
        type: "object",
        properties: { tasks: { type: "array", items: COMMAND, minItems: 1, maxItems: 64 } },
        required: ["tasks"],
      },
      func: async ({ tasks }, caller) => {
        // A step each, so that the ids of its requests do not depend on which task gets ahead.
        const run = async (task: Command, index: number): Promise<string> => {
          const work = async (idempotencyKey: string) => {
            const sources: Source[] = [];
            const addSources = (added: Source[]) => sources.push(...added);
            return { text: await send(task, { ...caller, idempotencyKey, addSources }), sources };
          };
          const done = await caller.turn.step(`${caller.idempotencyKey} ${index}`, work, { idempotent: true });
          caller.addSources(done.sources);
          return done.text;
        };
        const results = await Promise.allSettled(tasks.map(run));
        throwIfAborted(caller.signal);
        return results.map((result, index) => ({
          agent_id: tasks[index]?.agent_id,
          ...(result.status === "fulfilled" ? { response: result.value } : { error: messageOf(result.reason) }),
        }));
      },
    }),
    new BusTool({
      name: "list_subagents",
      description: "Lists the subagents with their skills, their presence, and how the latest command to each stands.",
      parameters: { type: "object", properties: {} },
      func: (_, { agent, signal }) => subagents.list(agent, signal),
    }),
  ];
}

function introduce({ jid, description, skills, presence }: Subagent): string {
  const about = [
    description,
    skills.length > 0 && `Skills: ${skills.join(", ")}.`,
    presence === "offline" && "Offline now.",
  ];
  return [`- ${jid}`, ...about.filter(Boolean)].join(" ");
}

/** An LLM agent that gets its work done by a team of subagents, and gives the requester the final answer alone. */
export class CoordinatorAgent extends LLMAgent {
  readonly #subagents: Subagents;

  constructor(options: CoordinatorAgentOptions) {
    checkOptions(new.target.name, options);
    const subagents = new Subagents(options.subagentIds);
    const team: Extension = {
      tools: teamTools(subagents, options),
      context: async ({ signal }) => {
        const members = await subagents.list(self(), signal);
        return { text: ["Your subagents:", ...members.map(introduce)].join("\n") };
      },
    };
    const self = (): CoordinatorAgent => this;
    super({
      ...options,
      systemPrompt: options.systemPrompt ?? SYSTEM_PROMPT,
      extensions: [team, ...(options.extensions ?? [])],
      hideMarkers: true,
    });
    this.#subagents = subagents;
    this.presence.on("unavailable", ({ from }) => subagents.left(from));
  }

  /** The team, as the model's `list_subagents` shows it. */
  listSubagents({ signal }: { signal?: AbortSignal } = {}): Promise<Subagent[]> {
    return this.#subagents.list(this, signal);
  }
}
