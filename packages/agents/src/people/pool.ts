import type { Agent, Message } from "@threadbus/bus";
import {
  codeOf,
  deferred,
  deriveId,
  type JsonObject,
  list,
  parseJid,
  positive,
  sleep,
  ThreadbusError,
} from "@threadbus/core";
import type { Caller } from "../bus-tool.ts";
import { decisionId, recordDecision } from "./decisions.ts";
import { type Answer, type Question, questionText, readAnswer } from "./question.ts";

/** How often a person is asked again after an answer that fits none of the options. */
const MAX_TRIES = 3;

export interface PoolOptions {
  /** How long people have to answer. Default 5 minutes. */
  timeoutMs?: number | undefined;
  /** After this long without an answer, the rest of the pool is asked too. Default: 1 minute, or half the timeout. */
  escalateAfterMs?: number | undefined;
}

export type Expert = string | { jid: string; skills?: string[] };

export interface Verdict extends Answer {
  by: string;
}

export interface Asking extends Caller {
  signal: AbortSignal;
  /** Names this question within the turn, also on resumption. */
  idempotencyKey: string;
}

/** One person's answer, and the message that it came in. */
interface Given {
  verdict: Verdict;
  reply: Message;
}

/** People of whom any one may answer. */
export class Pool {
  readonly jids: string[];
  readonly skills: string[];
  readonly #members: { jid: string; skills: string[] }[];
  readonly #timeoutMs: number;
  readonly #escalateAfterMs: number;

  constructor(experts: Expert[], { timeoutMs = 300_000, escalateAfterMs }: PoolOptions) {
    this.#members = experts
      .map((expert) => (typeof expert === "string" ? { jid: expert } : expert))
      .map(({ jid, skills = [] }) => ({ jid: parseJid(jid).full, skills: list("skills", skills) }));
    this.jids = [...new Set(this.#members.map(({ jid }) => jid))];
    this.skills = [...new Set(this.#members.flatMap(({ skills }) => skills))];
    this.#timeoutMs = positive("timeoutMs", timeoutMs);
    this.#escalateAfterMs = positive("escalateAfterMs", escalateAfterMs ?? Math.min(60_000, timeoutMs / 2));
  }

  /** Those whose presence matters: a lone person is asked in any case. */
  get watches(): string[] {
    return this.jids.length > 1 ? this.jids : [];
  }

  /** The first answer, or nothing if none comes in time. Either is recorded. The others see the question withdrawn. */
  async ask(question: Question, asking: Asking, skill?: string): Promise<Verdict | undefined> {
    const { agent, turn, message, idempotencyKey } = asking;
    // Who is asked first, and when, must not change when the turn resumes.
    const choose = () => ({ askedAt: Date.now(), first: this.#first(agent, skill) });
    const { askedAt, first } = await turn.step(`pool ${idempotencyKey}`, choose, { idempotent: true });
    const given = await this.#race(question, asking, askedAt, first);
    const verdict = given[0]?.verdict;
    const record = async (): Promise<Verdict | null> => {
      const { by, ...answer } = verdict ?? { by: undefined, text: "" };
      const about = {
        question,
        conversation: message.conversation,
        user: message.user,
        askedAt,
        decidedAt: Date.now(),
      };
      await recordDecision(agent, { id: decisionId(askedAt, idempotencyKey), ...about, ...(by && { by, answer }) });
      return verdict ?? null;
    };
    const decided = await turn.step(`decision ${idempotencyKey}`, record, { idempotent: true });
    for (const { reply } of given) if (reply.sender !== decided?.by) await tellUnused(agent, reply);
    return decided ?? undefined;
  }

  /** Those with the skill who are present; if none is, all with the skill, who find the question when they return. */
  #first(agent: Agent, skill: string | undefined): string[] {
    const skilled = this.#members
      .filter(({ skills }) => skill !== undefined && skills.includes(skill))
      .map(({ jid }) => jid);
    const candidates = skilled.length > 0 ? skilled : this.jids;
    const present = candidates.filter((jid) =>
      Object.values(agent.presence.contact(jid).resources).some(({ show }) => show === undefined || show === "chat"),
    );
    return present.length > 0 ? present : candidates;
  }

  /** The first answer, and then any that came before its question could be withdrawn. */
  async #race(question: Question, asking: Asking, askedAt: number, first: string[]): Promise<Given[]> {
    const decided = new AbortController();
    const signal = AbortSignal.any([asking.signal, decided.signal]);
    const deadline = Math.min(askedAt + this.#timeoutMs, asking.turn.deadline);
    const given: Given[] = [];
    const ask = async (jid: string): Promise<void> =>
      void given.push(await askOne(asking.agent, jid, question, deadline, signal));
    const escalateAt = askedAt + this.#escalateAfterMs;
    // A turn that resumes after the escalation must hold everyone's question, to withdraw it.
    const asked = Date.now() >= escalateAt ? this.jids : first;
    const firstAnswers = asked.map(ask);
    const escalation = deferred<unknown>();
    void Promise.allSettled(firstAnswers).then(escalation.resolve);
    const rest = this.jids.filter((jid) => !asked.includes(jid));
    if (rest.length > 0) sleep(escalateAt - Date.now(), signal).then(escalation.resolve, escalation.resolve);
    const endIdle = asking.turn.idle(rest.length > 0 ? escalateAt : Infinity);
    const answers = [...firstAnswers, ...rest.map((jid) => escalation.promise.then(() => ask(jid)))];
    try {
      await Promise.any(answers);
    } catch (error) {
      asking.signal.throwIfAborted();
      const causes: unknown[] = (error as AggregateError).errors;
      if (!causes.some((cause) => codeOf(cause) === "timeout")) throw causes[0];
    } finally {
      endIdle();
      decided.abort(new ThreadbusError("cancelled", "Someone else has answered the question."));
    }
    await Promise.allSettled(answers);
    return given;
  }
}

/** The decision stands even when the notice cannot be sent. */
function tellUnused(agent: Agent, { id, sender, thread }: Message): Promise<void> {
  const options = { id: deriveId("unused", id), thread, metadata: { type: "human_query_withdrawn" } };
  return agent.send(sender, "Someone else answered first, so your answer was not used.", options).catch(agent.report);
}

async function askOne(
  agent: Agent,
  jid: string,
  question: Question,
  deadline: number,
  signal: AbortSignal,
): Promise<Given> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const again = tries > 0 ? "That answer was not clear, so here is the question again.\n\n" : "";
    const timeoutMs = Math.max(1, deadline - Date.now());
    const reply = await agent.request(jid, again + questionText(question), {
      data: question as JsonObject,
      question: { needsCode: question.kind === "approval" },
      timeoutMs,
      // Past the deadline nobody new is disturbed, but a turn that resumes collects an answer that came in time.
      onlyCollect: timeoutMs === 1,
      signal,
    });
    const answer = readAnswer(question, reply);
    if (answer) return { verdict: { ...answer, by: reply.sender }, reply };
  }
  throw new ThreadbusError("invalid_output", `${jid} gave no answer that fits the question.`);
}
