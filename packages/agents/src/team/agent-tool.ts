import { Agent } from "@threadbus/bus";
import { checkOptions, parseJid, positive } from "@threadbus/core";
import { BusTool } from "../bus-tool.ts";
import { delegate } from "./delegation.ts";

export interface AgentToolOptions {
  /** A JID, or an agent, whose own description is then the default. */
  agent: string | Agent;
  /** Default: `ask_` and the JID's name. */
  name?: string;
  /** Tells the model what the tool is for. */
  description?: string;
  /** Default 2 minutes. */
  timeoutMs?: number;
}

/** Lets a model hand a task to another agent, in this process or any other. */
export class AgentTool extends BusTool<{ message: string }> {
  constructor({ agent, name, description, timeoutMs = 120_000, ...rest }: AgentToolOptions) {
    checkOptions(new.target.name, rest);
    const { full: to, local, domain } = parseJid(agent instanceof Agent ? agent.jid : agent);
    const own = agent instanceof Agent ? agent.settings.profile.description : "";
    positive("timeoutMs", timeoutMs);
    super({
      name: name ?? `ask_${(local ?? domain).replace(/[^\w-]/g, "_")}`.slice(0, 64),
      description: description ?? `Sends a message to the agent ${to} and returns its answer. ${own}`.trim(),
      parameters: {
        type: "object",
        properties: {
          message: { type: "string", description: "The task or question, with all that is needed for it" },
        },
        required: ["message"],
      },
      func: ({ message }, caller) => delegate({ to, text: message, prefix: "delegation", timeoutMs }, caller),
    });
  }
}
