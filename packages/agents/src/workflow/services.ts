// A workflow's way to agents and people, during one turn.
import { codeOf, ThreadbusError } from "@threadbus/core";
import type { WorkflowQuestion, WorkflowServices } from "@threadbus/workflow";
import type { Caller } from "../bus-tool.ts";
import { type Expert, Pool, type PoolOptions } from "../people/pool.ts";
import { answerOf, questionOf } from "./questions.ts";

export interface PeopleOptions {
  /** Who answers `human` nodes that name nobody. Default: the user behind the request. */
  experts?: Expert[] | undefined;
  /** How long people have where a row does not say. Default 5 minutes. */
  questionTimeoutMs?: PoolOptions["timeoutMs"];
}

/** The caller is a program that takes no questions. */
const NOT_A_PERSON = ["no_handler", "forbidden", "loop"];

/** The people who are named for a question, by its row or by the agent. */
function namedFor({ to, type }: WorkflowQuestion, { experts = [] }: PeopleOptions): Expert[] {
  return to.length > 0 || type === "input" || type === "suspend" ? to : experts;
}

export function busServices(
  caller: Caller,
  options: PeopleOptions,
): Pick<WorkflowServices, "agents" | "people" | "events"> {
  const { agent, message } = caller;
  return {
    agents: {
      request: (to, body, { data, thread, timeoutMs, signal }) =>
        agent.request(to, body, { data, thread, timeoutMs, signal }),
    },

    people: {
      async ask(question, call) {
        const named = namedFor(question, options);
        // An agent that passes on a request hears of the question in the reply, and can take it to its own user.
        const isRelayed = message.origin === "spade" || (message.chain.length > 1 && message.user === message.sender);
        if (named.length === 0 && isRelayed) return undefined;
        const timeoutMs = question.timeoutMs ?? options.questionTimeoutMs;
        const pool = new Pool(named.length > 0 ? named : [message.user], { timeoutMs });
        try {
          const verdict = await pool.ask(questionOf(question), { ...caller, ...call });
          if (verdict) return answerOf(question, verdict);
        } catch (error) {
          if (named.length === 0 && NOT_A_PERSON.includes(codeOf(error) ?? "")) return undefined;
          throw error;
        }
        throw new ThreadbusError("timeout", `${pool.jids.join(", ")} did not answer in time.`);
      },
    },

    events: {
      async publish(topic, event) {
        if (topic.includes("@")) await agent.send(topic, JSON.stringify(event), { data: event });
        else agent.settings.logger.info({ topic, event: event.event_type, run: event.thread_id }, "A workflow event");
      },
    },
  };
}
