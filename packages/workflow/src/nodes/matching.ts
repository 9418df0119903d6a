// Picks the candidate that fits a text: by its words, by a model, or by its words first.
import { isRecord, type Json, type JsonObject } from "@threadbus/core";
import { jsonValues } from "@threadbus/llm";
import type { Call } from "../engine/node.ts";
import { field, spell } from "../engine/values.ts";
import type { Host } from "../host.ts";
import { Settings } from "../settings.ts";

export const CANDIDATE_FIELDS = ["available_nodes", "nodes", "__node_registry"];
const TEXT_FIELDS = ["input", "query", "text", "message", "user_input", "request"];
const STOP_WORDS = ["the", "and", "for", "with"];
const WORD_CHARACTER = /[\p{L}\d_]/u;

export interface Candidate {
  name: string;
  type: string;
  description: string;
  prompt: string;
  /** Its `description`, `intent`, `purpose` and `keywords` count. */
  context: JsonObject;
}

/** The text to match, among a node's inputs. */
export function textIn(inputs: JsonObject): string {
  const first = Object.entries(inputs).find(
    ([name, value]) => typeof value === "string" && !CANDIDATE_FIELDS.includes(name),
  );
  return spell(first?.[1] ?? TEXT_FIELDS.map((name) => field(inputs, name)).find((value) => value != null) ?? "");
}

const textOf = (value: Json | undefined): string => (typeof value === "string" ? value : "");

function keywordsOf({ description, prompt, context }: Candidate): string[] {
  const prose = [description, prompt, context.description, context.intent, context.purpose].map(textOf).join(" ");
  const listed = Array.isArray(context.keywords)
    ? context.keywords.map(textOf)
    : textOf(context.keywords).split(/[,|]/);
  const words = [...prose.split(/[\s,;]+/), ...listed].map((word) => word.trim().toLowerCase());
  return [...new Set(words)].filter((word) => word.length > 2 && !STOP_WORDS.includes(word));
}

/** Whether a name stands in a lower-case text as a word of its own. */
function mentions(text: string, name: string): boolean {
  const word = name.toLowerCase();
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    if (!WORD_CHARACTER.test((text[at - 1] ?? "") + (text[at + word.length] ?? ""))) return true;
  }
  return false;
}

/** The best candidate by words alone, if any has a word in common with the text. */
export function byWords(given: string, candidates: Candidate[]): { name: string; score: number } | undefined {
  const text = given.toLowerCase();
  const named = candidates.find(({ name }) => mentions(text, name));
  if (named) return { name: named.name, score: 1 };
  const words = text.split(/\s+/).filter(Boolean);
  const pairs = words.slice(1).map((word, at) => `${words[at]} ${word}`);
  let best: { name: string; score: number } | undefined;
  for (const candidate of candidates) {
    const { name, description, prompt, context } = candidate;
    const keywords = keywordsOf(candidate);
    const prose = [description, textOf(context.description), prompt, textOf(context.intent)].join(" ").toLowerCase();
    const share = keywords.filter((keyword) => text.includes(keyword)).length / (keywords.length || 1);
    const score = share + 0.3 * pairs.filter((pair) => prose.includes(pair)).length;
    if (score > (best?.score ?? 0)) best = { name, score };
  }
  return best;
}

export function strategyOf(options: JsonObject): "algorithm" | "llm" | "tiered" {
  const named = textOf(options.matching_strategy).toLowerCase();
  return named === "algorithm" || named === "llm" ? named : "tiered";
}

/** The name of the chosen candidate, or nothing if none fits. */
export async function choose(
  text: string,
  candidates: Candidate[],
  host: Host,
  call: Call,
): Promise<string | undefined> {
  if (candidates.length <= 1) return candidates[0]?.name;
  const settings = new Settings(call.options);
  const strategy = strategyOf(call.options);
  const best = strategy === "llm" ? undefined : byWords(text, candidates);
  if (strategy === "algorithm" || (best && best.score >= (settings.number("confidence_threshold") ?? 0.8)))
    return best?.name;

  const listed = candidates.map((candidate) => {
    const { name, type, prompt, description, context } = candidate;
    return JSON.stringify({
      name,
      type,
      description: description || context.description,
      prompt,
      keywords: keywordsOf(candidate).slice(0, 5),
    });
  });
  const background = field(call.inputs, "routing_context");
  const prompt = [
    "Choose the one candidate that is best suited to handle the request.",
    `Candidates:\n${listed.join("\n")}`,
    `Request: ${JSON.stringify(text)}`,
    ...(background == null ? [] : [`Background: ${JSON.stringify(background)}`]),
    'Reply with JSON alone: {"selectedNode": "its name", "confidence": 0 to 1, "reasoning": "one sentence"}',
  ];
  const model = host.models.choose(settings, settings.text("llm_type") ?? "openai", 0.2);
  return nameIn(
    await host.models.ask(model, prompt.join("\n\n"), call.run.signal),
    candidates.map(({ name }) => name),
  );
}

function nameIn(reply: string, names: string[]): string | undefined {
  for (const value of jsonValues(reply)) {
    const selected = isRecord(value) ? textOf(value.selectedNode).trim() : "";
    if (names.includes(selected)) return selected;
  }
  const lower = reply.toLowerCase();
  return names.toSorted((a, b) => b.length - a.length).find((name) => mentions(lower, name));
}
