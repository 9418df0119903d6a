import { FORGET } from "@threadbus/agents";
import type { Agent, Delta, Message } from "@threadbus/bus";
import { codeOf, deriveId, messageOf, newId, parseJid, ThreadbusError } from "@threadbus/core";
import type { Chat, Emit, Exchange, Page } from "../protocol.ts";
import { MAX_ANSWER_CHARACTERS, readReply, readToolCall } from "./replies.ts";
import { commit, newestFirst, Shelf } from "./shelf.ts";

/** An answer may have to wait for a person. The stop button ends it sooner. */
const ANSWER_MS = 24 * 3_600_000;
const MAX_CHATS = 200;
const MAX_TOOL_CALLS = 100;
const PAGE = 30;

interface Awaited {
  exchange: Exchange;
  stop: AbortController;
  attempt?: number;
}

/** A person's chats. Each is a thread, and each message a request whose answer is collected also after a restart. */
export class Chats {
  readonly #agent: Agent;
  readonly #emit: Emit;
  readonly #chatRows: Shelf<Chat>;
  readonly #exchangeRows: Shelf<Exchange>;
  readonly #chats = new Map<string, Chat>();
  /** By chat. */
  readonly #awaited = new Map<string, Awaited>();
  #loaded: Promise<void> | undefined;

  constructor(agent: Agent, emit: Emit) {
    this.#agent = agent;
    this.#emit = emit;
    this.#chatRows = new Shelf(agent, "chat");
    this.#exchangeRows = new Shelf(agent, "exchange");
    agent.onRequest((message) => this.#receive(message), { name: "Chats", template: isNote, idempotent: true });
  }

  get all(): Chat[] {
    return [...this.#chats.values()];
  }

  /** Reads the chats back, and waits again for the answers that were awaited. */
  resume(): Promise<void> {
    this.#loaded ??= this.#load();
    return this.#loaded;
  }

  /** Resolves once the message is stored. Without `id` it starts a chat. */
  async say(agent: string, id: string | undefined, text: string): Promise<Chat> {
    const chat = id === undefined ? this.#start(newId(), parseJid(agent).bare, text) : this.#find(id);
    if (chat.waiting) throw new ThreadbusError("busy", "This chat is waiting for an answer. Stop that one first.");
    const exchange = newExchange(chat, { asked: text, state: "waiting" });
    chat.waiting = exchange.id;
    try {
      await this.#save(chat, exchange);
    } catch (error) {
      chat.waiting = undefined;
      throw error;
    }
    void this.#await(chat, exchange);
    return chat;
  }

  /** Newest first. */
  async exchanges(id: string, after: string | undefined): Promise<Page<Exchange>> {
    const { items, next } = await this.#exchangeRows.page(PAGE, after, `${this.#find(id).id}/`);
    const live = this.#awaited.get(id)?.exchange;
    return { items: items.map((stored) => (stored.id === live?.id ? live : stored)), next };
  }

  stop(id: string): void {
    this.#awaited.get(id)?.stop.abort();
  }

  async remove(id: string): Promise<void> {
    if (!this.#chats.delete(id)) return;
    this.stop(id);
    await commit(this.#agent, this.#chatRows.removal(`${id}/`), this.#exchangeRows.removal(`${id}/`));
    this.#emit({ type: "chatRemoved", id });
  }

  /** Has a retrieval agent drop a remembered answer, which it does for its `writers`. */
  async forget(agent: string, id: string): Promise<void> {
    await this.#agent.request(agent, id, { metadata: { message_type: FORGET }, timeoutMs: 15_000 });
  }

  async #load(): Promise<void> {
    for (const chat of (await this.#chatRows.page(MAX_CHATS)).items) {
      this.#chats.set(chat.id, chat);
      if (!chat.waiting) continue;
      const [exchange] = (await this.#exchangeRows.page(1, "", `${chat.id}/${chat.waiting}`)).items;
      if (exchange) void this.#await(chat, exchange);
      else chat.waiting = undefined;
    }
  }

  #find(id: string): Chat {
    const chat = this.#chats.get(id);
    if (chat) return chat;
    throw new ThreadbusError("invalid_input", "This chat has been deleted. Start a new one.");
  }

  /** Past the limit, the chat that has been quiet longest makes room. */
  #start(id: string, agent: string, text: string): Chat {
    if (this.#chats.size >= MAX_CHATS) {
      const [oldest] = this.all.filter((chat) => !chat.waiting).sort((a, b) => a.updatedAt - b.updatedAt);
      if (!oldest) throw new ThreadbusError("busy", `${MAX_CHATS} chats are waiting for answers. Stop some of them.`);
      this.remove(oldest.id).catch(this.#agent.report);
    }
    const chat = { id, agent, title: text.trim().slice(0, 80).replace(/\s+/g, " ").toWellFormed(), updatedAt: 0 };
    this.#chats.set(id, chat);
    return chat;
  }

  async #await(chat: Chat, exchange: Exchange): Promise<void> {
    const awaited: Awaited = { exchange, stop: new AbortController() };
    const { signal } = awaited.stop;
    this.#awaited.set(chat.id, awaited);
    try {
      const reply = await this.#agent.request(chat.agent, exchange.asked ?? "", {
        id: `${chat.id}/${exchange.id}`,
        thread: chat.id,
        metadata: { message_type: "llm" },
        timeoutMs: Math.max(1, exchange.at + ANSWER_MS - Date.now()),
        onDelta: (delta) => this.#progress(awaited, delta),
        signal,
      });
      Object.assign(exchange, readReply(reply), { state: "answered" });
    } catch (error) {
      if (codeOf(error) === "stopped" && this.#agent.status !== "online") return;
      Object.assign(exchange, signal.aborted ? { state: "stopped" } : { state: "failed", error: messageOf(error) });
    }
    this.#awaited.delete(chat.id);
    chat.waiting = undefined;
    chat.updatedAt = Math.max(chat.updatedAt, Date.now());
    if (this.#chats.has(chat.id)) await this.#save(chat, exchange).catch(this.#agent.report);
  }

  #progress(awaited: Awaited, { attempt, text, progress }: Delta): void {
    const { exchange } = awaited;
    const { chat, id, tools } = exchange;
    const restarted = attempt !== (awaited.attempt ?? attempt);
    awaited.attempt = attempt;
    if (restarted) exchange.text = "";
    const at = exchange.text.length;
    const added = text.slice(0, MAX_ANSWER_CHARACTERS - at);
    exchange.text += added;
    if (restarted || added) this.#emit({ type: "text", chat, id, at, text: added });

    const call = readToolCall(progress);
    if (!call) return;
    const known = tools.find((tool) => tool.id === call.id);
    if (known) Object.assign(known, call);
    else if (tools.length < MAX_TOOL_CALLS) tools.push(call);
    this.#emit({ type: "exchange", exchange });
  }

  /** The server gives a message to this desk once, so one that is not kept here would be lost to the person. */
  async #receive(message: Message): Promise<void> {
    await this.resume();
    const id = deriveId(message.sender);
    const chat = this.#chats.get(id) ?? this.#start(id, message.sender, message.body);
    await this.#save(chat, newExchange(chat, { ...readReply(message), state: "answered" }));
  }

  async #save(chat: Chat, exchange: Exchange): Promise<void> {
    const rows = [
      this.#chatRows.put(`${chat.id}/`, chat),
      this.#exchangeRows.put(`${chat.id}/${exchange.id}`, exchange),
    ];
    await commit(this.#agent, ...rows);
    this.#emit({ type: "chat", chat });
    this.#emit({ type: "exchange", exchange });
  }
}

/** A message that asks for nothing: an agent's routed output, or a line from someone's chat app. */
function isNote({ kind, origin, metadata, body }: Message): boolean {
  return (kind === "inform" || origin !== "threadbus") && !metadata.type?.startsWith("human_query") && body !== "";
}

function newExchange(chat: Chat, fields: Partial<Exchange> & Pick<Exchange, "state">): Exchange {
  // No two exchanges of a chat share a time, which is their id.
  const at = Math.max(Date.now(), chat.updatedAt + 1);
  chat.updatedAt = at;
  return { id: newestFirst(at), chat: chat.id, at, text: "", tools: [], sources: [], ...fields };
}
