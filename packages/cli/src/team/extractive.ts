import { isRecord, type JsonObject, parseJson } from "@threadbus/core";
import { queryTerms, termsOf } from "@threadbus/knowledge";
import type { ModelEvent, ModelRequest, Provider, Source } from "@threadbus/llm";
import { placeOf } from "../knowledge.ts";

const SEARCH = "retrieve_documents";
const EXPERT = "ask_human_expert";
/** A passage up to this long is quoted whole. */
const QUOTE_CHARACTERS = 700;

/** Words that frame an English question without naming its subject, so that an answer need not repeat them. */
const FRAMING = new Set(
  termsOf(`long many much often soon take get need use make give tell know find explain mean happen work want like
    please possible allowed way thing policy rule procedure process information say says`),
);

interface Quote {
  text: string;
  place: string;
  /** The question's terms that it holds. One in its heading counts double, and one only in its file's name half. */
  weight: number;
  fits: boolean;
}

function telling(question: string): string[] {
  const terms = queryTerms(question);
  const subject = terms.filter((term) => !FRAMING.has(term));
  return subject.length > 0 ? subject : terms;
}

/** A short passage whole; of a long one, each paragraph with as many of the next as fit. */
function excerpts(content: string): string[] {
  const paragraphs = content
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/^#{1,6} .*\n?/, "").trim())
    .filter(Boolean);
  const whole = paragraphs.join("\n\n");
  if (whole.length <= QUOTE_CHARACTERS) return whole ? [whole] : [];
  return paragraphs.map((paragraph, start) => {
    let text = paragraph;
    for (const next of paragraphs.slice(start + 1)) {
      if (text.length + next.length > QUOTE_CHARACTERS) break;
      text += `\n\n${next}`;
    }
    return text;
  });
}

function quotesOf(terms: string[], content: string, metadata: JsonObject): Quote[] {
  const place = placeOf(metadata, "the documents");
  const named = new Set(termsOf(`${place} ${metadata.title ?? ""}`));
  const headed = new Set(termsOf(`${metadata.heading ?? ""}`));
  return excerpts(content).map((text) => {
    const held = new Set(termsOf(text));
    const found = terms.filter((term) => held.has(term) || named.has(term));
    const share = found.length / terms.length;
    // Half is enough when it is more than one word, or the word that the passage is about.
    const fits = share > 0.5 || (share === 0.5 && (found.length > 1 || found.some((term) => named.has(term))));
    const weight = found.reduce((sum, term) => sum + (headed.has(term) ? 2 : held.has(term) ? 1 : 0.5), 0);
    return { text, place, fits, weight };
  });
}

/** Of equally good quotes, the first is from the passage that the search ranked higher. */
function bestQuote(question: string, searchResult: string): Quote | undefined {
  const terms = telling(question);
  const json: unknown = parseJson(searchResult);
  const documents = isRecord(json) && Array.isArray(json.documents) ? json.documents : [];
  const quotes = documents.flatMap(({ content, metadata }) => quotesOf(terms, content, metadata));
  return quotes.filter(({ fits }) => fits).sort((a, b) => b.weight - a.weight)[0];
}

function reply({ messages, tools = [] }: ModelRequest): ModelEvent | string {
  const question = messages.findLast(({ role }) => role === "user")?.content.trim() ?? "";
  const offered = (name: string): boolean => tools.some((tool) => tool.name === name);
  const last = messages.at(-1);
  if (last?.role === "tool" && last.name === EXPERT) {
    if (last.isError) return "The documents do not answer this, and no expert has answered either.";
    return `The documents do not answer this, so I asked an expert:\n\n${last.content}`;
  }
  if (question === "") return "Ask me something about the documents.";
  if (last?.role !== "tool" && offered(SEARCH))
    return { type: "tool_call", name: SEARCH, arguments: { query: question, k: 8 } };
  if (last?.role === "tool" && last.isError) return `The search failed. ${last.content}`;
  const quote = last?.role === "tool" ? bestQuote(question, last.content) : undefined;
  if (quote) return `${quote.text.replace(/^/gm, "> ").replace(/ +$/gm, "")}\n\nFrom ${quote.place}.`;
  if (!offered(EXPERT)) return "The documents do not answer this.";
  return {
    type: "tool_call",
    name: EXPERT,
    arguments: { question, context: "A search of the documents found nothing that fits." },
  };
}

/** What the user is told when the extractive provider answers. `naming` is how a model is named at that place. */
export function noModel(naming: string): string {
  const remedy = `Set OPENAI_API_KEY, start Ollama or ${naming} for written ones.`;
  return `Running without a model: answers are quotes from the documents. ${remedy}`;
}

/** Stands in for a model: searches, quotes the passage that fits best, and asks the expert when none does. */
export const extractiveProvider: Provider = {
  async *stream(request) {
    const next = reply(request);
    if (typeof next !== "string") yield next;
    else for (const text of next.match(/\S+\s*|\s+/g) ?? []) yield { type: "text", text };
  },
};

/** Its answer rests on the one passage that it names, or on the expert. */
export function quotedSources(sources: Source[], answer: string): Source[] {
  const quoted = sources.find(({ metadata = {} }) => answer.endsWith(`From ${placeOf(metadata, "the documents")}.`));
  return quoted ? [quoted] : sources.filter(({ uri }) => uri?.startsWith("xmpp:"));
}
