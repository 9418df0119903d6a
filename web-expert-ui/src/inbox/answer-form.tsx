import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Icon } from "../icon.tsx";
import { isComposing, Problem, useAction, useKeys } from "../parts.tsx";
import type { Answer, Card, Question } from "../protocol.ts";
import { useSaved } from "../saved.ts";
import { call } from "../socket.ts";
import { draftKey } from "../state.ts";
import { revealed } from "../words.ts";
import { Arguments } from "./question.tsx";

const MODIFIER = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl";

export interface Draft {
  text: string;
  remember?: boolean;
  /** The arguments of an approval, while they are being edited. */
  json?: string | undefined;
}

interface FormProps<Kind> {
  question: Extract<Question, { kind: Kind }>;
  draft: Draft;
  change(fields: Partial<Draft>): void;
  /** `make` may throw what is wrong with the draft. */
  send(make: () => Answer): void;
  busy: boolean;
  problem: string | undefined;
}

export function AnswerForm({ card: { id, question }, onSent }: { card: Card; onSent(): void }): VNode {
  const [draft, setDraft] = useSaved<Draft>(draftKey(id), { text: question.kind === "edit" ? question.draft : "" });
  const { run, ...action } = useAction();
  const shared = {
    ...action,
    draft,
    change: (fields: Partial<Draft>) => setDraft({ ...draft, ...fields }),
    send: (make: () => Answer) => run(async () => call("answer", { id, answer: make() }, onSent)),
  };
  return question.kind === "approval" ? (
    <Decision question={question} {...shared} />
  ) : (
    <Reply question={question} {...shared} />
  );
}

/** The second click of a double click would land on the next question. */
const once = (act: () => void) => (event: MouseEvent) => event.detail > 1 || act();

function Reply({ question, draft, change, send, busy, problem }: FormProps<"text" | "choice" | "edit">): VNode {
  const form = useRef<HTMLFormElement>(null);
  const choices = question.kind === "choice" ? question.choices : undefined;
  const submit = (): void => send(() => ({ text: draft.text, remember: draft.remember }));
  const pick = (index: number) => (): void => {
    const radio = form.current?.querySelectorAll<HTMLElement>("[type=radio]")[index];
    radio?.focus();
    radio?.click();
  };
  useKeys({
    r: () => form.current?.querySelector<HTMLElement>(choices && draft.text ? ":checked" : "textarea, input")?.focus(),
    ...Object.fromEntries((choices ?? []).slice(0, 9).map((_, index) => [index + 1, pick(index)])),
  });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || isComposing(event)) return;
    if (!event.ctrlKey && !event.metaKey && !(event.target instanceof HTMLInputElement)) return;
    event.preventDefault();
    if (!event.repeat) submit();
  };
  return (
    <form class="answer" ref={form} onKeyDown={onKeyDown} onSubmit={(event) => event.preventDefault()}>
      {choices ? (
        <fieldset class="choices">
          <legend class="label">Pick one</legend>
          {[...new Set(choices)].map((choice, index) => (
            <label key={choice}>
              <input
                type="radio"
                name="choice"
                checked={draft.text === choice}
                onChange={() => change({ text: choice })}
              />
              <span>{choice}</span>
              {index < 9 && <kbd>{index + 1}</kbd>}
            </label>
          ))}
        </fieldset>
      ) : (
        <label class="field">
          <span class="label">{question.kind === "edit" ? "Edit this text" : "Your answer"}</span>
          <textarea rows={5} value={draft.text} onInput={(event) => change({ text: event.currentTarget.value })} />
        </label>
      )}
      {question.canRemember && (
        <label class="tick">
          <input
            type="checkbox"
            checked={draft.remember === true}
            onChange={(event) => change({ remember: event.currentTarget.checked })}
          />
          Remember this answer <span class="hint">for the next person who asks</span>
        </label>
      )}
      <Problem text={problem} />
      <div class="actions">
        <button type="button" class="primary" aria-disabled={busy} onClick={once(submit)}>
          Send answer
        </button>
        {question.kind === "edit" && draft.text !== question.draft && (
          <button type="button" class="quiet" onClick={() => change({ text: question.draft })}>
            Undo my changes
          </button>
        )}
        <span class="hint keys">
          {choices ? "A number picks" : <kbd>R</kbd>}
          {choices ? "" : " to write"} · {!choices && <kbd>{MODIFIER}</kbd>} <kbd>Enter</kbd> sends
        </span>
      </div>
    </form>
  );
}

function parseArguments(json: string): Answer["arguments"] {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    throw new Error(`The arguments are not valid JSON: ${(error as Error).message}`);
  }
  if (typeof value === "object" && value && !Array.isArray(value)) return value as Answer["arguments"];
  throw new Error("The arguments must be a JSON object, in braces.");
}

/** Moves to a button, which Enter then presses. Any other character leaves it, so that stray typing decides nothing. */
function arm(button: HTMLElement | null): void {
  const disarm = (event: KeyboardEvent): void => {
    if (event.key.length > 1) return;
    event.preventDefault();
    button?.blur();
  };
  button?.addEventListener("keydown", disarm);
  button?.addEventListener("blur", () => button.removeEventListener("keydown", disarm), { once: true });
  button?.focus();
}

function Decision({ question, draft, change, send, busy, problem }: FormProps<"approval">): VNode {
  const approve = useRef<HTMLButtonElement>(null);
  const reject = useRef<HTMLButtonElement>(null);
  const reason = useRef<HTMLTextAreaElement>(null);
  const original = question.arguments && revealed(JSON.stringify(question.arguments, null, 2));
  const { json, text } = draft;
  const changed = json !== undefined && json !== original;
  const title = question.tool ? `Arguments of ${question.tool}` : "Arguments";
  const decide = (approved: boolean): void =>
    send(() => ({ text, approved, arguments: approved && changed ? parseArguments(json) : undefined }));
  useKeys({ a: () => arm(approve.current), x: () => arm(reject.current), r: () => reason.current?.focus() });
  return (
    <div class="answer">
      {question.arguments && json === undefined && <Arguments title={title} values={question.arguments} />}
      {json !== undefined && (
        <label class="field">
          <span class="label">{title}, as JSON</span>
          <textarea
            class="json"
            rows={6}
            spellcheck={false}
            value={json}
            onInput={(event) => change({ json: event.currentTarget.value })}
          />
        </label>
      )}
      <label class="field">
        <span class="label">Reason (optional)</span>
        <textarea
          class="short"
          rows={2}
          ref={reason}
          value={text}
          onInput={(event) => change({ text: event.currentTarget.value })}
        />
      </label>
      <Problem text={problem} />
      <div class="actions">
        <button type="button" class="primary" ref={approve} aria-disabled={busy} onClick={once(() => decide(true))}>
          <Icon name="check" />
          {changed ? "Approve with changes" : "Approve"}
        </button>
        <button type="button" class="danger" ref={reject} aria-disabled={busy} onClick={once(() => decide(false))}>
          <Icon name="cross" />
          Reject
        </button>
        {original && (
          <button
            type="button"
            class="quiet"
            onClick={() => change({ json: json === undefined ? original : undefined })}
          >
            {json === undefined ? "Edit arguments" : "Undo my changes"}
          </button>
        )}
        <span class="hint keys">
          <kbd>A</kbd> or <kbd>X</kbd>, then <kbd>Enter</kbd>
        </span>
      </div>
    </div>
  );
}
