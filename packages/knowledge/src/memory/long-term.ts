import { wholeNumber } from "@threadbus/core";
import { type Extension, type JsonSchema, LLMTool, type ToolContext, type TurnScope } from "@threadbus/llm";
import type { Document } from "../documents.ts";
import type { Embedder } from "../embedders.ts";
import { invalid } from "../invalid.ts";
import { type MemoryOptions, Shelf, type Use, type Whose } from "./shelf.ts";

const CATEGORIES = ["fact", "pattern", "preference", "capability"] as const;
type MemoryCategory = (typeof CATEGORIES)[number];

/** Something that an assistant has learned. */
export interface MemoryEntry {
  id: string;
  category: MemoryCategory;
  content: string;
  /** When or where it applies. */
  context?: string | undefined;
  /** From 0 to 1. */
  confidence: number;
  /** An ISO 8601 time. */
  storedAt: string;
  /** How many searches have found it. */
  accessCount: number;
  /** When the last did, as an ISO 8601 time. */
  lastAccessedAt?: string | undefined;
}

export interface LongTermMemoryOptions extends MemoryOptions {
  /** With one, memories are also found by meaning. */
  embedder?: Embedder | undefined;
  /** Offers `remember_interaction_info`, whose notes are in every later prompt of that conversation. Default true. */
  notes?: boolean | undefined;
  /** Offers `store_memory`, `search_memories` and `list_memories`. Default true. */
  memories?: boolean | undefined;
}

type Lookup = Whose & { category?: MemoryCategory | undefined; limit?: number | undefined };
type NewMemory = Pick<MemoryEntry, "category" | "content" | "context"> & { confidence?: number | undefined };

const MAX_CHARACTERS = 1000;
const MAX_NOTES = 30;
const MAX_LIMIT = 1000;

/** An extension that lets the model keep notes on a conversation, and memories of a user across conversations. */
export class LongTermMemory implements Extension {
  readonly tools: LLMTool[];
  readonly #memories: Shelf;
  readonly #notes: Shelf;
  readonly #showsNotes: boolean;

  constructor(options: LongTermMemoryOptions = {}) {
    const { notes = true, memories = true } = options;
    this.#memories = new Shelf("memories", options);
    // Notes are never shared: behind a coordinator, only the user tells two conversations apart.
    this.#notes = new Shelf("notes", { ...options, shared: false, perConversation: true, maxEntries: MAX_NOTES });
    this.#showsNotes = notes;
    this.tools = [...(notes ? [this.#noteTool()] : []), ...(memories ? this.#memoryTools() : [])];
  }

  /** Resolves to the memory's id. Storing the same words in the same category again replaces the first. */
  async store({ category, content, context, confidence = 1 }: NewMemory, whose: Whose = {}): Promise<string> {
    const text = checked("A memory", content);
    if (!(confidence >= 0 && confidence <= 1)) throw invalid(`confidence must be from 0 to 1, but is ${confidence}.`);
    // As its title, the context is searched too.
    const metadata = {
      category: checkedCategory(category),
      confidence,
      title: context?.trim() ? checked("A context", context) : undefined,
    };
    return this.#memories.put(whose, `${category} ${text.toLowerCase()}`, text, metadata, whose.signal);
  }

  /** Best first. It counts as an access to each. `limit` is 10 unless given. */
  async search(query: string, { category, limit = 10, ...whose }: Lookup = {}): Promise<MemoryEntry[]> {
    const options = { k: wholeNumber("limit", limit, 1, MAX_LIMIT), filters: filterOf(category), signal: whose.signal };
    const found = await this.#memories.search(whose, query, options);
    return found.length === 0 ? [] : entriesOf(found, await this.#memories.countUse(whose, idsOf(found), whose.signal));
  }

  /** Newest first. `limit` is 20 unless given. */
  async list({ category, limit = 20, ...whose }: Lookup = {}): Promise<MemoryEntry[]> {
    const options = { filters: filterOf(category), signal: whose.signal };
    const found = await this.#memories.latest(whose, wholeNumber("limit", limit, 1, MAX_LIMIT), options);
    return entriesOf(found, await this.#memories.uses(whose, idsOf(found), whose.signal));
  }

  /** How many memories that user has. */
  async count({ category, ...whose }: Omit<Lookup, "limit"> = {}): Promise<number> {
    return this.#memories.count(whose, { filters: filterOf(category), signal: whose.signal });
  }

  /** Resolves to whether that user had such a memory. */
  async delete(id: string, whose: Whose = {}): Promise<boolean> {
    return (await this.#memories.remove(whose, { id }, whose.signal)) > 0;
  }

  /** Forgets all of one user's memories. */
  async reset(whose: Whose = {}): Promise<void> {
    await this.#memories.remove(whose, "all", whose.signal);
  }

  /** Keeps a note for one conversation. */
  async addNote(text: string, whose: Whose = {}): Promise<void> {
    const note = checked("A note", text);
    await this.#notes.put(whose, note, note, {}, whose.signal);
  }

  /** One conversation's notes, oldest first. */
  async getNotes(whose: Whose = {}): Promise<string[]> {
    return (await this.#notes.latest(whose, MAX_NOTES, { signal: whose.signal }))
      .map(({ content }) => content)
      .reverse();
  }

  /** Forgets one conversation's notes. */
  async clearNotes(whose: Whose = {}): Promise<void> {
    await this.#notes.remove(whose, "all", whose.signal);
  }

  async context(turn: TurnScope & { signal: AbortSignal }): Promise<{ text: string } | undefined> {
    const notes = this.#showsNotes ? await this.getNotes(turn) : [];
    if (notes.length === 0) return undefined;
    return { text: ["Your notes on this conversation:", ...notes.map((note) => `- ${note}`)].join("\n") };
  }

  async close(): Promise<void> {
    await Promise.all([this.#memories.close(), this.#notes.close()]);
  }

  #noteTool(): LLMTool {
    const description =
      "Notes something that will matter later in this conversation. You see your notes in every turn.";
    return tool<{ information: string }>(
      "remember_interaction_info",
      description,
      { information: words("The note") },
      ["information"],
      async ({ information }, whose) => {
        await this.addNote(information, whose);
        return "Noted.";
      },
    );
  }

  #memoryTools(): LLMTool[] {
    const category = { type: "string", enum: [...CATEGORIES] };
    const limit = { type: "integer", minimum: 1, maximum: 50, description: "How many at most" };
    const confidence = { type: "number", minimum: 0, maximum: 1, description: "How sure it is; default 1" };
    const shown = (memories: MemoryEntry[]) => ({
      memories: memories.map(({ category, content, context, confidence, storedAt }) => ({
        category,
        content,
        context,
        confidence,
        storedAt,
      })),
    });
    return [
      tool<NewMemory>(
        "store_memory",
        "Stores something worth knowing in later conversations.",
        {
          category,
          content: words("What to remember, in a sentence that stands alone"),
          context: words("When it applies"),
          confidence,
        },
        ["category", "content"],
        async (memory, whose) => {
          await this.store(memory, whose);
          return "Stored.";
        },
      ),
      // Only the named arguments are passed on, so that a model cannot choose whose memories it reads.
      tool<Lookup & { query: string }>(
        "search_memories",
        "Searches what you stored in earlier conversations.",
        { query: words("What to look for"), category, limit },
        ["query"],
        async ({ query, category, limit }, whose) => shown(await this.search(query, { ...whose, category, limit })),
      ),
      tool<Lookup>(
        "list_memories",
        "Lists what you stored, newest first.",
        { category, limit },
        [],
        async ({ category, limit }, whose) => shown(await this.list({ ...whose, category, limit })),
      ),
    ];
  }
}

function words(description: string): JsonSchema {
  return { type: "string", maxLength: MAX_CHARACTERS, description };
}

/** All of them are idempotent, since an entry's id derives from its words. */
function tool<Args>(
  name: string,
  description: string,
  properties: Record<string, JsonSchema>,
  required: string[],
  func: (args: Args, context: ToolContext) => unknown,
): LLMTool {
  const parameters: JsonSchema = { type: "object", properties, required };
  return new LLMTool({
    name,
    description,
    parameters,
    idempotent: true,
    func: (args, context) => func(args as Args, context),
  });
}

function checked(what: string, text: string): string {
  const length = typeof text === "string" ? [...text.trim().slice(0, 4 * MAX_CHARACTERS)].length : 0;
  if (length > 0 && length <= MAX_CHARACTERS) return text.trim();
  throw invalid(`${what} must be text of 1 to ${MAX_CHARACTERS} characters.`);
}

function checkedCategory(category: MemoryCategory): MemoryCategory {
  if (CATEGORIES.includes(category)) return category;
  throw invalid(`${JSON.stringify(category)} is not a category. Use one of ${CATEGORIES.join(", ")}.`);
}

function filterOf(category: MemoryCategory | undefined): { category: MemoryCategory } | undefined {
  return category === undefined ? undefined : { category: checkedCategory(category) };
}

const idsOf = (documents: Document[]): string[] => documents.map(({ id }) => id);

function entriesOf(documents: Document[], uses: (Use | undefined)[]): MemoryEntry[] {
  return documents.map(({ id, content, metadata: { category, title, confidence, at } }, index) => {
    const stored = { category, context: title, confidence } as Pick<MemoryEntry, "category" | "context" | "confidence">;
    const use = uses[index];
    const accesses = { accessCount: use?.count ?? 0, lastAccessedAt: use && new Date(use.at).toISOString() };
    return { id, content, ...stored, storedAt: new Date(Number(at)).toISOString(), ...accesses };
  });
}
