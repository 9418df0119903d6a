// Open models write their reasoning into the reply, between <think> tags. This takes it out again as it streams.

export type Piece = { type: "text"; text: string } | { type: "reasoning"; text: string } | { type: "restart" };

const OPENERS = ["<think>", "<thinking>"];
/** What remains when the chat template has already written the opening tag. */
const LONE_CLOSER = "\n</think>\n";

/** Only a tag at the very start opens reasoning, so that an answer may speak of such tags. */
export class ThinkTags {
  readonly #emit: (piece: Piece) => void;
  #state: "start" | "thinking" | "after" | "text" = "start";
  #pending = "";
  #closer = "";
  /** The text so far, while it may yet prove to be reasoning. */
  #untagged: string | undefined = "";
  #tail = "";

  constructor(emit: (piece: Piece) => void) {
    this.#emit = emit;
  }

  write(text: string): void {
    this.#pending += text;
    if (this.#state === "start") this.#start();
    if (this.#state === "thinking") this.#think();
    if (this.#state === "after") {
      this.#pending = this.#pending.trimStart();
      if (this.#pending) this.#state = "text";
    }
    if (this.#state === "text") this.#text();
  }

  end(): void {
    if (this.#pending) this.#emit({ type: this.#state === "thinking" ? "reasoning" : "text", text: this.#pending });
  }

  #start(): void {
    const start = this.#pending.trimStart();
    const opener = OPENERS.find((tag) => start.startsWith(tag));
    if (opener) {
      this.#state = "thinking";
      this.#closer = `</${opener.slice(1)}`;
      this.#pending = start.slice(opener.length);
      this.#untagged = undefined;
    } else if (this.#pending.length > 100 || !OPENERS.some((tag) => tag.startsWith(start))) {
      this.#state = "text";
    }
  }

  #think(): void {
    const end = this.#pending.indexOf(this.#closer);
    const partial = this.#pending.indexOf("<", this.#pending.length - this.#closer.length);
    const safe = end >= 0 ? end : partial >= 0 ? partial : this.#pending.length;
    if (safe > 0) this.#emit({ type: "reasoning", text: this.#pending.slice(0, safe) });
    this.#pending = this.#pending.slice(end >= 0 ? end + this.#closer.length : safe);
    if (end >= 0) this.#state = "after";
  }

  #text(): void {
    const text = this.#pending;
    this.#pending = "";
    if (this.#untagged !== undefined) {
      this.#untagged += text;
      const recent = this.#tail + text;
      this.#tail = recent.slice(-LONE_CLOSER.length);
      if (recent.includes(LONE_CLOSER)) {
        const all = this.#untagged;
        const end = all.indexOf(LONE_CLOSER);
        this.#untagged = undefined;
        if (!all.slice(0, end).includes("<think>")) {
          this.#emit({ type: "restart" });
          this.#emit({ type: "reasoning", text: all.slice(0, end) });
          this.#state = "after";
          this.write(all.slice(end + LONE_CLOSER.length));
          return;
        }
      }
    }
    if (text) this.#emit({ type: "text", text });
  }
}
