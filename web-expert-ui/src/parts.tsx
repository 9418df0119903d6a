// The small pieces that every view is made of.
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon, type IconName } from "./icon.tsx";
import { href, type Route } from "./route.ts";

export function Empty(props: { icon: IconName; title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <span class="empty-mark">
        <Icon name={props.icon} />
      </span>
      <h2>{props.title}</h2>
      {props.children && <p>{props.children}</p>}
    </div>
  );
}

export function Problem({ text }: { text: string | undefined }): VNode | null {
  if (!text) return null;
  return (
    <p class="problem" role="alert">
      <Icon name="alert" />
      <span>{text}</span>
    </p>
  );
}

export function IconButton({ icon, label, onClick }: { icon: IconName; label: string; onClick(): void }): VNode {
  return (
    <button type="button" class="quiet square" aria-label={label} title={label} onClick={onClick}>
      <Icon name={icon} />
    </button>
  );
}

/** Shown only where the list and the detail take turns on the screen. */
export function BackLink({ to, children }: { to: Route; children: string }): VNode {
  return (
    <a class="back" href={href(to)}>
      <Icon name="back" />
      {children}
    </a>
  );
}

export function Avatar({ jid }: { jid: string }): VNode {
  const hue = [...jid].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 360, 0);
  return <span class="avatar" style={{ "--hue": hue }} data-letter={[...jid][0]} aria-hidden="true" />;
}

export interface Action {
  busy: boolean;
  problem: string | undefined;
  /** Does nothing while an earlier run is under way. */
  run(work: () => Promise<unknown>): void;
}

/** Something that takes a moment and may fail. */
export function useAction(): Action {
  const running = useRef(false);
  const [outcome, setOutcome] = useState<{ problem?: string }>({});
  const run = async (work: () => Promise<unknown>): Promise<void> => {
    if (running.current) return;
    running.current = true;
    setOutcome({});
    const result = await work().then(
      () => ({}),
      (error: Error) => ({ problem: error.message }),
    );
    running.current = false;
    setOutcome(result);
  };
  return { busy: running.current, problem: outcome.problem, run };
}

/** Listens on the document while the component is shown. */
export function useDocumentEvent<Name extends keyof DocumentEventMap>(
  name: Name,
  listener: (event: DocumentEventMap[Name]) => void,
): void {
  useLayoutEffect(() => {
    document.addEventListener(name, listener);
    return () => document.removeEventListener(name, listener);
  });
}

/** Whether a key goes to an input method. Safari ends the composition before the Enter that confirms it. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === 229;
}

/** Single keys, which count unless the person is typing. */
export function useKeys(keys: Record<string, (() => void) | undefined>): void {
  useDocumentEvent("keydown", (event) => {
    const target = event.target as HTMLElement;
    if (event.ctrlKey || event.metaKey || event.altKey || isComposing(event)) return;
    if (target.matches("textarea, select, input:not([type=radio], [type=checkbox])")) {
      if (event.key === "Escape") target.blur();
      return;
    }
    const action = keys[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
}

/** Renders the component again at this interval. */
export function useTick(ms: number): void {
  const [, setCount] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setCount((count) => count + 1), ms);
    return () => clearInterval(timer);
  }, [ms]);
}
