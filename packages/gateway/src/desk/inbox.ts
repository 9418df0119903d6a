import { answerReply, readQuestion } from "@threadbus/agents";
import type { Agent, Message, Reply, Turn } from "@threadbus/bus";
import { abortable, codeOf, type Deferred, deferred, deriveId, ThreadbusError } from "@threadbus/core";
import type { Answer, Card, ClosedCard, Emit, Page, Question } from "../protocol.ts";
import { commit, newestFirst, Shelf } from "./shelf.ts";

const MAX_QUESTION_CHARACTERS = 200_000;
/** A tab is sent all open questions when it connects. */
const MAX_INBOX_CHARACTERS = 20_000_000;
const HISTORY_PAGE = 50;

interface Open {
  card: Card;
  answer: Deferred<Answer>;
  /** Resolves when the question has left the inbox, to how it ended; to nothing if the desk closed first. */
  outcome: Promise<ClosedCard["outcome"] | undefined>;
}

/** The questions that wait for a person. Each is a durable turn, held open until they answer. */
export class Inbox {
  readonly #agent: Agent;
  readonly #emit: Emit;
  readonly #capacity: number;
  readonly #history: Shelf<ClosedCard>;
  /** For each conversation in which a question was answered, that question's key in the history. */
  readonly #answeredIn: Shelf<string>;
  readonly #open = new Map<string, Open>();
  readonly #answered = new WeakSet<Open>();
  #characters = 0;

  constructor(agent: Agent, emit: Emit, capacity: number) {
    this.#agent = agent;
    this.#emit = emit;
    this.#capacity = capacity;
    this.#history = new Shelf(agent, "history");
    this.#answeredIn = new Shelf(agent, "answered");
    const template = { metadata: { type: "human_query" } };
    agent.onRequest((message, turn) => this.#ask(message, turn), { name: "Inbox", template, idempotent: true });
    agent.onRequest((message) => this.#withdrawn(message), {
      name: "Withdrawals",
      template: { metadata: { type: "human_query_withdrawn" } },
      idempotent: true,
    });
  }

  get cards(): Card[] {
    return [...this.#open.values()].map(({ card }) => card);
  }

  /** Resolves once the answer is stored, and so will reach the one who asked. */
  async answer(id: string, answer: Answer): Promise<void> {
    const open = this.#open.get(id);
    const late = new ThreadbusError("conflict", "This question is no longer open, so your answer was not used.");
    if (!open || this.#answered.has(open)) throw late;
    open.answer.resolve(fitting(open.card.question, answer));
    this.#answered.add(open);
    const outcome = await open.outcome;
    if (!outcome) throw new ThreadbusError("stopped", "The answer could not be stored. Look again in a moment.");
    if (outcome !== "answered") throw late;
  }

  history(after: string | undefined): Promise<Page<ClosedCard>> {
    return this.#history.page(HISTORY_PAGE, after);
  }

  async #ask(message: Message, turn: Turn): Promise<Reply> {
    const { idempotencyKey: id, signal } = turn;
    const askedAt = await turn.step("arrival", Date.now, { idempotent: true });
    const { chain, metadata, origin } = message;
    const deadline = origin === "threadbus" ? turn.deadline : undefined;
    const card: Card = { id, code: metadata.query_id, question: readQuestion(message), chain, askedAt, deadline };
    const size = this.#reserve(card);
    const outcome = deferred<ClosedCard["outcome"] | undefined>();
    const open: Open = { card, answer: deferred(), outcome: outcome.promise };
    const wait = (): Promise<Answer> => {
      this.#open.set(id, open);
      this.#emit({ type: "opened", card });
      return abortable(open.answer.promise, signal);
    };
    const close = async (how: ClosedCard["outcome"], closedAt: number, answer?: Answer): Promise<void> => {
      const closed = { ...card, outcome: how, closedAt, answer };
      const key = `${newestFirst(closedAt)}-${id}`;
      const pointer = answer ? [this.#answeredIn.put(deriveId(message.conversation), key)] : [];
      await commit(this.#agent, this.#history.put(key, closed), ...pointer).catch(this.#agent.report);
      this.#open.delete(id);
      this.#emit({ type: "closed", card: closed });
      outcome.resolve(how);
    };
    try {
      // As a step, an answer that was given just before a crash is not asked for again.
      const given = async () => ({ answer: await wait(), at: Date.now() });
      const { answer, at } = await turn.step("answer", given, { idempotent: true });
      await close("answered", at, answer);
      return answerReply(answer);
    } catch (error) {
      const code = codeOf(error);
      const expired = code === "timeout";
      if (code !== "stopped") await close(expired ? "expired" : "withdrawn", Date.now());
      throw error;
    } finally {
      this.#open.delete(id);
      this.#characters -= size;
      outcome.resolve(undefined);
    }
  }

  /** The notice is in its question's conversation, so only the asker can send it, and that turn has ended. */
  async #withdrawn({ conversation, metadata }: Message): Promise<void> {
    const key = await this.#answeredIn.get(deriveId(conversation));
    const answered = key && (await this.#history.get(key));
    if (!answered || (metadata.query_id ?? answered.code) !== answered.code) return;
    const card: ClosedCard = { ...answered, outcome: "unused" };
    await commit(this.#agent, this.#history.put(key, card));
    this.#emit({ type: "closed", card });
  }

  #reserve(card: Card): number {
    const { jid } = this.#agent;
    const size = JSON.stringify(card).length;
    if (size > MAX_QUESTION_CHARACTERS) {
      throw new ThreadbusError("too_large", `${jid} takes questions of up to 200,000 characters. Shorten this one.`);
    }
    if (this.#open.size >= this.#capacity || this.#characters + size > MAX_INBOX_CHARACTERS) {
      throw new ThreadbusError("busy", `The inbox of ${jid} is full. Ask someone else, or try again later.`);
    }
    this.#characters += size;
    return size;
  }
}

/** The parts of an answer that belong to its kind of question. */
function fitting(question: Question, { text, approved, arguments: changed, remember }: Answer): Answer {
  const unfit = (remedy: string): Error => new ThreadbusError("invalid_input", remedy);
  if (question.kind === "approval") {
    if (approved === undefined) throw unfit("Approve or reject this request.");
    return { text, approved, arguments: approved && question.arguments ? changed : undefined };
  }
  if (question.kind === "choice" && !question.choices.includes(text)) throw unfit("Pick one of the choices.");
  if (question.kind === "text" && text.trim() === "") throw unfit("Write an answer first.");
  return { text, remember: (question.canRemember && remember) || undefined };
}
