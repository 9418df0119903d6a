import { checkOptions, list, messageOf, parseJid, ThreadbusError, throwIfAborted } from "@threadbus/core";
import { BusTool } from "../bus-tool.ts";
import { REMEMBER } from "../retrieval/writing.ts";
import { type Asking, type Expert, Pool, type PoolOptions, type Verdict } from "./pool.ts";
import type { Question } from "./question.ts";

export interface HumanInTheLoopToolOptions extends PoolOptions {
  /** One expert. */
  humanExpertJid?: string;
  /** A pool, of whom the first to answer wins. The model may ask for a skill. */
  experts?: Expert[];
  /** A retrieval agent that keeps the answers which experts mark, and has this agent among its `writers`. */
  rememberIn?: string;
  /** Default `ask_human_expert`. */
  name?: string;
  /** Tells the model what the tool is for. */
  description?: string;
}

interface Arguments {
  question: string;
  context?: string;
  choices?: string[];
  draft?: string;
  confirm?: boolean;
  skill?: string;
}

function toQuestion({ question, context, choices, draft, confirm }: Arguments, canRemember: boolean): Question {
  if (confirm) return { kind: "approval", question, context };
  if (choices?.length) return { kind: "choice", question, context, choices, canRemember };
  return draft
    ? { kind: "edit", question, context, draft, canRemember }
    : { kind: "text", question, context, canRemember };
}

/** The person's answer stands even when it cannot be kept. */
async function remember(
  store: string,
  question: string,
  { text, by }: Verdict,
  { agent, signal }: Asking,
): Promise<void> {
  try {
    await agent.request(store, text, {
      metadata: { message_type: REMEMBER },
      data: { question, author: by },
      timeoutMs: 30_000,
      signal,
    });
  } catch (cause) {
    throwIfAborted(signal);
    agent.report(
      new ThreadbusError("tool_failed", `An answer by ${by} was not remembered: ${messageOf(cause)}`, { cause }),
    );
  }
}

/** Lets a model ask a person, who answers in the console or in any chat app. */
export class HumanInTheLoopTool extends BusTool<Arguments> {
  constructor({
    humanExpertJid,
    experts = [],
    rememberIn,
    name = "ask_human_expert",
    description,
    ...options
  }: HumanInTheLoopToolOptions) {
    checkOptions(new.target.name, options);
    list("experts", experts);
    const pool = new Pool(humanExpertJid === undefined ? experts : [humanExpertJid, ...experts], options);
    if (pool.jids.length === 0) {
      throw new ThreadbusError(
        "invalid_input",
        "There is nobody to ask. Give `humanExpertJid`, or a list of `experts`.",
      );
    }
    if (rememberIn !== undefined) parseJid(rememberIn);
    const skill = { type: "string", enum: pool.skills, description: "The expertise that the question needs" };
    super({
      name,
      description:
        description ?? "Asks a human expert and waits for the answer. Use it for what you cannot find out otherwise.",
      parameters: {
        type: "object",
        properties: {
          question: { type: "string", minLength: 1, description: "A question that makes sense on its own" },
          context: { type: "string", description: "What the expert needs to know in order to answer" },
          choices: {
            type: "array",
            items: { type: "string" },
            maxItems: 20,
            description: "Only if the expert is to pick one",
          },
          draft: { type: "string", description: "Only if the expert is to edit this text" },
          confirm: { type: "boolean", description: "Only if the expert is to approve or reject" },
          ...(pool.skills.length > 0 && { skill }),
        },
        required: ["question"],
      },
      watches: pool.watches,
      func: async (args, asking) => {
        const verdict = await pool.ask(toQuestion(args, rememberIn !== undefined), asking, args.skill);
        if (!verdict) throw new ThreadbusError("timeout", "No expert answered in time.");
        if (verdict.remember && rememberIn) await remember(rememberIn, args.question, verdict, asking);
        const text =
          verdict.approved === undefined
            ? verdict.text
            : `${verdict.approved ? "Approved" : "Rejected"}. ${verdict.text}`.trim();
        asking.addSources([
          {
            title: `Answer by ${verdict.by}`,
            uri: `xmpp:${verdict.by}`,
            content: text,
            metadata: { author: verdict.by },
          },
        ]);
        return text;
      },
    });
  }
}
