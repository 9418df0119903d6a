import type { VNode } from "preact";
import { Problem, useAction } from "./parts.tsx";
import { signIn } from "./session.ts";
import { state, update } from "./state.ts";

export function SignIn({ domain }: { domain: string }): VNode {
  const { busy, problem, run } = useAction();
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    update({ problem: undefined });
    run(() => signIn({ jid: String(form.get("jid")), password: String(form.get("password")) }));
  };
  return (
    <main class="gate">
      <form class="gate-card" onSubmit={submit}>
        <img src="icon.svg" alt="" width={40} height={40} />
        <div>
          <h1>Sign in to Threadbus</h1>
          <p class="muted">Use your XMPP account on {domain}.</p>
        </div>
        <label class="field">
          Account
          <input
            name="jid"
            placeholder={`name@${domain}`}
            autocomplete="username"
            autocapitalize="none"
            spellcheck={false}
            required
          />
        </label>
        <label class="field">
          Password
          <input name="password" type="password" autocomplete="current-password" required />
        </label>
        <Problem text={problem ?? state.problem} />
        <button type="submit" class="primary" aria-disabled={busy}>
          {busy ? "Signing in…" : "Sign in"}
        </button>
        <p class="hint">Your password is checked by the XMPP server and is never stored.</p>
      </form>
    </main>
  );
}
