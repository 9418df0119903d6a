// `prompt:`, `file:` and `yaml:` references.
import { isRecord, type Json, messageOf, readTextFile } from "@threadbus/core";
import { field } from "./engine/values.ts";
import { Flaw, type Miss, quoted } from "./format/diagnostics.ts";
import { findIn } from "./roots.ts";

const MAX_PROMPT_FILE_BYTES = 2 ** 20;
const REGISTRY = "registry.yaml";

const missing = (message: string, miss?: Miss): Flaw => new Flaw("PromptNotFound", "Prompt", message, miss);

export class Prompts {
  readonly #roots: string[];
  readonly #yaml = new Map<string, Json>();

  constructor(roots: string[]) {
    this.#roots = roots;
  }

  /** The text that a cell stands for. */
  async resolve(cell: string): Promise<string> {
    const [, kind, reference = ""] = /^(prompt|file|yaml):\s*(.+)$/.exec(cell) ?? [];
    if (kind === "file") return (await this.#read(reference)).trim();
    if (kind === "prompt") return this.#lookUp(REGISTRY, [reference]);
    if (kind !== "yaml") return cell;
    const at = reference.indexOf("#");
    if (at < 0) throw new Flaw("InvalidOption", "Prompt", "A yaml: reference needs a key. Write yaml:file.yaml#a.b.");
    return this.#lookUp(reference.slice(0, at), reference.slice(at + 1).split("."));
  }

  async #lookUp(file: string, keys: string[]): Promise<string> {
    let value: Json | undefined = this.#yaml.get(file) ?? (await this.#parse(file));
    for (const key of keys) {
      const inner = field(value, key);
      const known = isRecord(value) ? Object.keys(value) : [];
      if (inner === undefined) throw missing(`${file} has no key ${quoted(key)}. Add it.`, [key, known]);
      value = inner;
    }
    if (typeof value !== "object") return String(value);
    throw missing(`The key ${quoted(keys.join("."))} of ${file} holds no text. Name one that does.`);
  }

  async #parse(file: string): Promise<Json> {
    const [text, { parse }] = await Promise.all([this.#read(file), import("yaml")]);
    try {
      const value: Json = parse(text, { logLevel: "error" });
      this.#yaml.set(file, value);
      return value;
    } catch (error) {
      throw missing(`${file} is not valid YAML (${messageOf(error).split(":\n")[0]}). Correct it.`);
    }
  }

  async #read(file: string): Promise<string> {
    const path = await findIn(this.#roots, file);
    if (path) return readTextFile(path, { maxBytes: MAX_PROMPT_FILE_BYTES });
    throw missing(`There is no prompt file ${quoted(file)} in ${this.#roots.join(" or ")}. Add it.`);
  }
}
