// A guess at how demanding a request is, from its words and shape alone. The built-in words are English.
import type { JsonObject } from "@threadbus/core";
import type { ChatMessage } from "../model.ts";

export const LEVELS = ["low", "medium", "high", "critical"] as const;

/** How demanding a request is. A cost tier is written in the same words. */
export type Complexity = (typeof LEVELS)[number];

export interface TaskSignals {
  /** Default `medium`. */
  defaultComplexity?: Complexity;
  /** Words that mark a request of this type as being of a level. */
  keywords?: Partial<Record<Complexity, string[]>>;
}

const [LOW, MEDIUM, HIGH, CRITICAL] = [1, 2, 3, 4];
const URGENT = /\b(urgent(ly)?|critical|emergency|immediately|asap|outage)\b/i;
const DEMANDING =
  /\b(analy[sz]\w*|comprehensive|detailed|in-depth|thorough\w*|prove|algorithms?|architecture|debug\w*|optimi[sz]\w*|refactor\w*|creative|invent|story|poem)\b/i;

export function rank(level: Complexity): number {
  return LEVELS.indexOf(level) + 1;
}

/** The level that the mean of some ranks falls in. The first cut makes a short, plain prompt (1, 2 and 1) low. */
function mean(ranks: number[]): number {
  const value = ranks.reduce((sum, item) => sum + item, 0) / ranks.length;
  return 1 + [4 / 3, 2.3, 3.3].filter((cut) => value > cut).length;
}

function promptRank(prompt: string): number {
  const count = (pattern: RegExp): number => prompt.match(pattern)?.length ?? 0;
  const length = 1 + [100, 300, 800].filter((cut) => prompt.length > cut).length;
  const words = URGENT.test(prompt) ? CRITICAL : DEMANDING.test(prompt) ? HIGH : MEDIUM;
  const traits = [
    count(/[.!?](\s|$)/g) > 5,
    count(/\?/g) > 3,
    count(/\S\r?\n[ \t]*\r?\n/g) > 1,
    /^[ \t]*([-*•]|\d+[.)]) /m.test(prompt),
  ];
  const points = traits.filter(Boolean).length;
  return mean([length, words, points === 0 ? LOW : points < 3 ? MEDIUM : HIGH]);
}

/** A rank from 1 to 4: the mean of what the prompt, the task type, the inputs and the history suggest. */
export function detectRank(messages: ChatMessage[], task: TaskSignals, inputs: JsonObject | undefined): number {
  // Only what stood when the user spoke counts, so that all rounds of a turn get the same model.
  const position = messages.findLastIndex(({ role }) => role === "user");
  const prompt = messages[position]?.content ?? "";
  const lower = prompt.toLowerCase();
  const marked = LEVELS.findLast((level) => task.keywords?.[level]?.some((word) => lower.includes(word.toLowerCase())));
  const ranks = [promptRank(prompt), rank(marked ?? task.defaultComplexity ?? "medium")];
  const fields = Object.keys(inputs ?? {}).length;
  if (fields > 0) ranks.push(fields > 5 || JSON.stringify(inputs).length > 1000 ? HIGH : MEDIUM);
  const earlier = messages.slice(0, position).filter(({ role }) => role !== "system").length;
  if (earlier > 0) ranks.push(earlier >= 10 ? HIGH : earlier >= 5 ? MEDIUM : LOW);
  return mean(ranks);
}
