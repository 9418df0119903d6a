import { KnowledgeBase, type KnowledgeBaseOptions } from "./knowledge-base.ts";

/** A knowledge base for an extension, whose constructor cannot wait and whose assistant may stop and start again. */
export class OnDemand {
  readonly #options: KnowledgeBaseOptions;
  readonly #uses = new Set<Promise<unknown>>();
  #opening: Promise<KnowledgeBase> | undefined;

  constructor(options: KnowledgeBaseOptions) {
    this.#options = options;
  }

  use<T>(work: (knowledge: KnowledgeBase) => Promise<T>): Promise<T> {
    this.#opening ??= KnowledgeBase.open(this.#options).catch((error: unknown) => {
      this.#opening = undefined;
      throw error;
    });
    const result = this.#opening.then(work).finally(() => this.#uses.delete(result));
    this.#uses.add(result);
    return result;
  }

  /** Releases the file once the work on it is done. One in memory stays, since closing would lose it. */
  async close(): Promise<void> {
    if (this.#options.path === undefined) return;
    const opening = this.#opening;
    this.#opening = undefined;
    await Promise.allSettled(this.#uses);
    await opening?.then(
      (knowledge) => knowledge.close(),
      () => undefined,
    );
  }
}
