import type { Agent } from "@threadbus/bus";
import { positive, ThreadbusError } from "@threadbus/core";
import type { Answer, Question } from "./question.ts";

const PREFIX = "decision/";
const KEEP_MS = 400 * 24 * 3_600_000;

/** What became of one question to people. */
export interface Decision {
  /** Pass it as `after` to get the next page. */
  id: string;
  /** As it was put. */
  question: Question;
  /** The conversation that it came from, and the user behind that. */
  conversation: string;
  user: string;
  /** In milliseconds since 1970. */
  askedAt: number;
  decidedAt: number;
  /** Both are absent when nobody answered in time. */
  by?: string;
  answer?: Answer;
}

export interface DecisionFilter {
  /** Only questions asked from this time on. */
  since?: Date | number;
  /** Only those after the decision with this id. */
  after?: string;
  /** Default 100. */
  limit?: number;
}

/** Sorts by time. */
export function decisionId(askedAt: number, key: string): string {
  return `${String(askedAt).padStart(15, "0")}-${key}`;
}

export function recordDecision(agent: Agent, decision: Decision): Promise<void> {
  const change = { put: PREFIX + decision.id, value: decision, expiresAt: Date.now() + KEEP_MS };
  return agent.withStore((store) => store.commit([change]));
}

export async function listDecisions(
  agent: Agent,
  { since = 0, after, limit = 100 }: DecisionFilter = {},
): Promise<Decision[]> {
  const from = new Date(since).getTime();
  if (Number.isNaN(from)) {
    throw new ThreadbusError("invalid_input", `since must be a Date or milliseconds since 1970, but is ${since}.`);
  }
  const page = {
    after: PREFIX + (after ?? decisionId(Math.max(0, from), "")),
    limit: Math.min(Math.ceil(positive("limit", limit)), 1e9),
  };
  const rows = await agent.withStore((store) => store.list<Decision>(PREFIX, page));
  return rows.map(({ value }) => value);
}
