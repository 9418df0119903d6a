import { estimateTokens } from "@threadbus/llm";
import { shorten } from "../shorten.ts";
import type { ContextBlock } from "./source.ts";

/** What one source offers, best first. */
export interface Offer {
  name: string;
  blocks: ContextBlock[];
}

export interface Budget {
  maxBlocks: number;
  maxTokens: number;
}

/** A shorter stump of a block would only mislead. */
const MIN_CUT_CHARACTERS = 40;

/** A block as the model reads it. */
export function render(name: string, { title, uri, text }: ContextBlock): string {
  const origin = [...new Set([uri, title])].filter(Boolean).join(": ").slice(0, 200);
  return `(${name}) ${origin && `[${origin}] `}${text}\n\n`;
}

/** What is kept of each offer. Every source has an equal claim, and what one leaves unused goes to the others. */
export function share(offers: Offer[], { maxBlocks, maxTokens }: Budget): Offer[] {
  const chosen = inTurns(offers, maxBlocks);
  const cost = ({ name, blocks }: Offer): number =>
    blocks.reduce((sum, block) => sum + estimateTokens(render(name, block)), 0);
  let left = maxTokens;
  for (const [at, offer] of chosen.toSorted((a, b) => cost(a) - cost(b)).entries()) {
    offer.blocks = fit(offer, Math.floor(left / (chosen.length - at)));
    left -= cost(offer);
  }
  return chosen;
}

/** The sources take turns to put in their best block that is no duplicate. */
function inTurns(offers: Offer[], maxBlocks: number): Offer[] {
  const seen = new Set<string>();
  const turns = offers.map(({ name, blocks }) => ({ name, waiting: [...blocks], blocks: [] as ContextBlock[] }));
  for (let room = maxBlocks; room > 0 && turns.some(({ waiting }) => waiting.length > 0); ) {
    for (const turn of turns) {
      turn.waiting = turn.waiting.filter((block) => !identities(block).some((identity) => seen.has(identity)));
      const block = turn.waiting.shift();
      if (!block || room-- <= 0) continue;
      turn.blocks.push(block);
      for (const identity of identities(block)) seen.add(identity);
    }
  }
  return turns.map(({ name, blocks }) => ({ name, blocks }));
}

function identities({ dedupeKey, uri, chunkId, text }: ContextBlock): string[] {
  if (dedupeKey) return [`key ${dedupeKey}`];
  const words = `text ${text.slice(0, 10_000).trim().replace(/\s+/g, " ")}`;
  return uri && chunkId ? [words, JSON.stringify([uri, chunkId])] : [words];
}

/** The blocks that fit, and the start of the first that does not. */
function fit({ name, blocks }: Offer, tokens: number): ContextBlock[] {
  const kept: ContextBlock[] = [];
  for (const block of blocks) {
    let { text } = block;
    const size = (): number => estimateTokens(render(name, { ...block, text }));
    while (size() > tokens && text.length > MIN_CUT_CHARACTERS) {
      text = `${shorten(text, Math.floor((text.length * tokens) / size()) - 2)}…`;
    }
    if (size() > tokens || (text !== block.text && text.length <= MIN_CUT_CHARACTERS)) break;
    kept.push({ ...block, text });
    tokens -= size();
  }
  return kept;
}
