// Signing in and out, and staying connected in between.
import type { SessionInfo } from "./protocol.ts";
import { currentRoute } from "./route.ts";
import { sweep } from "./saved.ts";
import { connect, disconnect } from "./socket.ts";
import { reloadRead, signedOut, state, update } from "./state.ts";

const LONGEST_RETRY_MS = 5000;
const ENDED = "Your session has ended. Sign in again: your inbox and drafts are kept.";

/** Each sign-in and sign-out ends the loop of the one before. */
let generation = 0;

export function begin(): void {
  sweep();
  addEventListener("storage", reloadRead);
  addEventListener("hashchange", () => followLink() || update({ route: currentRoute() }));
  // The person may have signed in again in another tab.
  addEventListener("focus", () => state.session && !state.session.jid && stayConnected(undefined, state.problem));
  if (!followLink()) void stayConnected();
}

export async function signIn(credentials: { jid: string; password: string } | { token: string }): Promise<void> {
  void stayConnected(await request("POST", credentials));
}

export async function signOut(): Promise<void> {
  // The gateway closes the socket before it answers, and that is no lost connection.
  generation++;
  try {
    await request("DELETE");
    sweep(state.jid);
    history.replaceState(null, "", location.pathname);
    update({ ...signedOut(), session: undefined, route: undefined });
  } finally {
    void stayConnected();
  }
}

/** A sign-in link's token leaves the address bar before anything else happens. */
function followLink(): boolean {
  const token = /^#token=(.*)/.exec(location.hash)?.[1];
  if (token === undefined) return false;
  history.replaceState(null, "", location.pathname);
  update({ route: undefined });
  signIn({ token }).catch((error: Error) => stayConnected(undefined, error.message));
  return true;
}

async function stayConnected(fresh?: SessionInfo, problem?: string): Promise<void> {
  const mine = ++generation;
  disconnect();
  for (let failures = 0; mine === generation; failures++) {
    const session = fresh ?? (await request("GET").catch(() => undefined));
    fresh = undefined;
    if (mine !== generation) return;
    if (session && !session.jid) return update({ ...signedOut(), session, problem: state.jid ? ENDED : problem });
    if (session) {
      update({ ...(session.jid !== state.jid && signedOut()), session });
      const { epoch } = state;
      const reason = await connect();
      if (mine !== generation) return;
      if (state.epoch > epoch) failures = 0;
      else update({ problem: reason || undefined });
    }
    update({ connection: "lost" });
    const waitMs = Math.min(LONGEST_RETRY_MS, 200 * 2 ** failures) * (0.5 + Math.random() / 2);
    await new Promise((resolve) => setTimeout(resolve, waitMs));
  }
}

async function request(method: string, body?: object): Promise<SessionInfo> {
  const response = await fetch("api/session", {
    method,
    signal: AbortSignal.timeout(30_000),
    ...(body && { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) }),
  }).catch(() => undefined);
  const answer = await response?.json().catch(() => undefined);
  if (response?.ok && answer) return answer;
  throw new Error(answer?.message ?? "The console cannot be reached. Check that it is running, and try again.");
}
