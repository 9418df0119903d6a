import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { Icon } from "../icon.tsx";
import { isComposing, Problem, useAction } from "../parts.tsx";
import type { Chat } from "../protocol.ts";
import { isWide } from "../route.ts";
import { load, useSaved } from "../saved.ts";
import { call } from "../socket.ts";
import { draftKey, go } from "../state.ts";
import { nameOf } from "../words.ts";

/** Without `chat`, the first message starts one. */
export function Composer({ agent, chat }: { agent: string; chat?: Chat }): VNode {
  const key = draftKey(chat?.id ?? "new");
  const [text, setText] = useSaved(key, "");
  const { busy, problem, run } = useAction();
  const field = useRef<HTMLTextAreaElement>(null);
  // On a phone the keyboard would cover the conversation.
  useLayoutEffect(() => void (isWide() && field.current?.focus()), []);

  const send = (): void => {
    if (chat?.waiting || text.trim() === "") return;
    run(async () => {
      if (!agent) throw new Error("Give the address of an agent first.");
      const { id } = await call("say", { agent, chat: chat?.id, text });
      // What was typed in the meantime stays.
      const now = field.current?.value ?? load<string>(key) ?? "";
      setText((now.startsWith(text) ? now.slice(text.length) : now) || undefined);
      if (!chat) go({ view: "chat", id });
    });
  };
  const stop = (id: string): void => run(() => call("stop", { chat: id }));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== "Enter" || event.shiftKey || isComposing(event)) return;
    event.preventDefault();
    send();
  };
  return (
    <div class="composer">
      <Problem text={problem} />
      <div class="composer-box">
        <textarea
          ref={field}
          rows={1}
          aria-label="Message"
          placeholder={`Message ${nameOf(agent) || "an agent"}`}
          value={text}
          onInput={(event) => setText(event.currentTarget.value || undefined)}
          onKeyDown={onKeyDown}
        />
        {chat?.waiting ? (
          <button type="button" onClick={(event) => event.detail > 1 || stop(chat.id)}>
            <Icon name="stop" />
            Stop
          </button>
        ) : (
          <button
            type="button"
            class="primary square"
            aria-label="Send"
            aria-disabled={busy || text.trim() === ""}
            onClick={send}
          >
            <Icon name="send" />
          </button>
        )}
      </div>
    </div>
  );
}
