// A long history is stored in pages that never change, so that a turn writes what it added and parses nothing twice.
import type { Agent, Turn } from "@threadbus/bus";
import { newId } from "@threadbus/core";
import type { ChatMessage } from "@threadbus/llm";

/** Stands for the messages of a page, from number `skip` on. */
interface PageLink {
  page: string;
  skip: number;
  /** Of the whole page, in characters of JSON. */
  size: number;
  expiresAt: number;
}

/** A history as its conversation's row holds it. */
export type Part = ChatMessage | PageLink;

/** A page as one turn has it. */
interface OpenPage {
  link: PageLink;
  stored: ChatMessage[];
  /** The turn's copy of its last message. */
  last: ChatMessage | undefined;
}

/** Messages in a row, and the page that holds them if one does. */
interface Stretch {
  messages: ChatMessage[];
  size: number;
  link?: PageLink;
}

/** Messages of less than this many characters stay in the conversation's row. */
const MIN_PAGE = 2000;
const MAX_CACHED_CHARACTERS = 16_000_000;
/** A page outlives its conversation by this share of the time to live, so that not every turn has to renew it. */
const SPARE_LIFE = 1 / 8;

const keyOf = ({ page }: PageLink): string => `conversation-page/${page}`;
const isLink = (part: Part): part is PageLink => "page" in part;
const inFuture = (ms: number): number => Math.min(Date.now() + ms, Number.MAX_SAFE_INTEGER);

export class HistoryPages {
  readonly #ttlMs: number;
  /** Least recently used first. It cannot go stale, whichever replica ran the last turn. */
  readonly #cache = new Map<string, { stored: ChatMessage[]; size: number }>();
  #cached = 0;

  constructor(ttlMs: number) {
    this.#ttlMs = ttlMs;
  }

  /** Gives nothing if a page is gone: the conversation has changed or ended since `parts` were read. */
  async open(agent: Agent, parts: Part[]): Promise<{ messages: ChatMessage[]; pages: OpenPage[] } | undefined> {
    const messages: ChatMessage[] = [];
    const pages: OpenPage[] = [];
    for (const part of parts) {
      if (!isLink(part)) {
        messages.push(part);
        continue;
      }
      const stored = this.#cache.get(part.page)?.stored ?? (await agent.get<ChatMessage[]>(keyOf(part)));
      if (!stored) return undefined;
      this.#remember(part, stored);
      for (const message of stored.slice(part.skip)) messages.push({ ...message });
      pages.push({ link: part, stored, last: messages.at(-1) });
    }
    return { messages, pages };
  }

  /** Adds and removes pages along with the turn's reply. `pages` are those that the turn began with. */
  save(turn: Turn, messages: ChatMessage[], pages: OpenPage[]): Part[] {
    const lasting = pages.filter(({ link }) => link.expiresAt >= inFuture(this.#ttlMs));
    const stretches = merged(match(messages, lasting));
    for (const { link } of pages) {
      if (stretches.some((stretch) => stretch.link?.page === link.page)) continue;
      this.#forget(link.page);
      turn.set(keyOf(link), undefined);
    }
    const ttlMs = this.#ttlMs * (1 + SPARE_LIFE);
    return stretches.flatMap(({ messages, size, link }): Part[] => {
      if (link) return [link];
      if (size < MIN_PAGE) return messages;
      const fresh = { page: newId(), skip: 0, size, expiresAt: inFuture(ttlMs) };
      turn.set(keyOf(fresh), messages, { ttlMs });
      return [fresh];
    });
  }

  async remove(agent: Agent, parts: Part[]): Promise<void> {
    const links = parts.filter(isLink);
    for (const { page } of links) this.#forget(page);
    await Promise.all(links.map((link) => agent.set(keyOf(link), undefined)));
  }

  #remember({ page, size }: PageLink, stored: ChatMessage[]): void {
    this.#forget(page);
    this.#cache.set(page, { stored, size });
    this.#cached += size;
    for (const oldest of this.#cache.keys()) {
      if (this.#cached <= MAX_CACHED_CHARACTERS) break;
      this.#forget(oldest);
    }
  }

  #forget(page: string): void {
    this.#cached -= this.#cache.get(page)?.size ?? 0;
    this.#cache.delete(page);
  }
}

const loose = (messages: ChatMessage[]): Stretch => ({ messages, size: JSON.stringify(messages).length });

/** A new page takes in those before it that are not much larger, so that even an unbounded history has few. */
function merged(stretches: Stretch[]): Stretch[] {
  const result: Stretch[] = [];
  for (let stretch of stretches) {
    while (!stretch.link && stretch.size >= MIN_PAGE && (result.at(-1)?.size ?? Infinity) < 1.5 * stretch.size) {
      stretch = loose([...(result.pop()?.messages ?? []), ...stretch.messages]);
    }
    result.push(stretch);
  }
  return result;
}

/** Cuts a history into the stretches that are still the end of a page, and those between them. */
function match(messages: ChatMessage[], pages: OpenPage[]): Stretch[] {
  const stretches: Stretch[] = [];
  let done = 0;
  for (const { link, stored, last } of pages) {
    const end = last ? messages.indexOf(last, done) + 1 : 0;
    let [start, skip] = [end, stored.length];
    while (start > done && isSame(messages[start - 1], stored[skip - 1])) [start, skip] = [start - 1, skip - 1];
    if (start === end) continue;
    if (start > done) stretches.push(loose(messages.slice(done, start)));
    stretches.push({ messages: messages.slice(start, end), size: link.size, link: { ...link, skip } });
    done = end;
  }
  if (done < messages.length) stretches.push(loose(messages.slice(done)));
  return stretches;
}

/** A history strategy may have changed the copy in place. */
function isSame(copy: Record<string, unknown> | undefined, stored: Record<string, unknown> | undefined): boolean {
  if (!copy || !stored) return false;
  for (const field in copy) if (copy[field] !== stored[field]) return false;
  for (const field in stored) if (!(field in copy)) return false;
  return true;
}
