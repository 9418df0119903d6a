// Checks the XMPP server: that it answers, its TLS, each account, and how fast it lets a large message through.
import { X509Certificate } from "node:crypto";
import { createServer } from "node:net";
import { type AccountOptions, Agent } from "@threadbus/bus";
import { codeOf, listen, newId } from "@threadbus/core";
import { startServer } from "@threadbus/server";
import { withCleanUp } from "../interrupt.ts";
import type { Team } from "../team/file/read.ts";
import { tlsOf } from "../team/start.ts";
import { accountsOf, jidOf, knownPassword, type Link, linkOf, passwordOf } from "../team/state.ts";
import type { Check, Outcome } from "./findings.ts";

const LARGE_BYTES = 100_000;
/** Debian's limits make it take 10 s or more, and with none it takes well under one. */
const SLOW_MS = 4000;
const PATIENCE_MS = 45_000;
const EXPIRY_WARNING_MS = 30 * 24 * 3_600_000;
const LIMITS_REMEDY =
  "The server most likely limits each client's rate, as Debian's packages do. In Prosody remove the module `limits`; in ejabberd set `c2s_shaper: none`.";

/** With a resource of its own and no presence, it evicts no agent and is given none of the account's messages. */
function visitor(account: AccountOptions): Agent {
  const agent = new Agent({ ...account, jid: `${account.jid}/doctor-${newId()}` });
  agent.presence.setUnavailable();
  return agent;
}

async function signIn(account: AccountOptions, signal: AbortSignal): Promise<void> {
  const agent = visitor(account);
  await agent.start({ signal });
  await agent.stop({ drainMs: 0 });
}

function measureRate(account: AccountOptions, signal: AbortSignal): Promise<Outcome> {
  return withCleanUp(async (defer) => {
    const [sender, receiver] = [visitor(account), visitor(account)];
    receiver.onRequest(({ body }) => String(body.length));
    defer(() => Promise.all([sender.stop({ drainMs: 0 }), receiver.stop({ drainMs: 0 })]));
    await Promise.all([sender.start({ signal }), receiver.start({ signal })]);
    const timed = async (bytes: number): Promise<number> => {
      const start = performance.now();
      await sender.request(receiver.settings.account.jid.full, "x".repeat(bytes), { timeoutMs: PATIENCE_MS, signal });
      return performance.now() - start;
    };
    const small = await timed(1);
    const large = await timed(LARGE_BYTES).catch((error: unknown) => {
      if (codeOf(error) === "timeout" || codeOf(error) === "unreachable") return Infinity;
      throw error;
    });
    if (large < SLOW_MS + 4 * small) return `A message of 100 KB takes ${Math.ceil(large)} ms.`;
    const took = large === Infinity ? "did not arrive" : `takes ${Math.round(large / 1000)} s`;
    return { warning: `A message of 100 KB ${took}, and holds up all behind it. ${LIMITS_REMEDY}` };
  });
}

function trust({ ca, allowCleartext, service }: Link): Outcome {
  if (allowCleartext)
    return { warning: "`allowCleartext` admits a link without TLS. Remove it once the server has TLS." };
  const certificates = ca?.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];
  const until = Math.max(...certificates.map((pem) => Date.parse(new X509Certificate(pem).validTo)));
  if (certificates.length > 0 && until < Date.now() + EXPIRY_WARNING_MS) {
    return { warning: `The certificate in \`ca\` expires on ${new Date(until).toISOString().slice(0, 10)}. Renew it.` };
  }
  if ([service].flat().some((url) => url?.startsWith("ws:")))
    return "There is none on ws:, which stays on this machine.";
  return `The certificate is trusted, by ${ca ? "the team's own authority" : "an authority of this system"}.`;
}

export async function portIsFree(what: string, host = "127.0.0.1", port?: number): Promise<Outcome> {
  if (!port) return undefined;
  const probe = createServer();
  await listen(probe, what, host, port);
  await new Promise((resolve) => probe.close(resolve));
  return `Port ${port} is free.`;
}

/** Tries an embedded server that is not running, on another port and in memory. */
async function tryEmbedded(team: Team): Promise<Outcome> {
  const { host, port, domain, limits, websocketPort } = team.server;
  await portIsFree("The XMPP server", host, port);
  await portIsFree("The XMPP server", host, websocketPort);
  await (await startServer({ domain, limits, port: 0, tls: await tlsOf(team) })).stop();
  return "The embedded server is not running, and `threadbus up` can start it.";
}

/** Tells whether the server is running. */
export async function checkServer(team: Team, check: Check, signal: AbortSignal): Promise<boolean> {
  const mayStart = team.parts.has("server");
  let link: Link | undefined;
  let reached: AccountOptions | undefined;
  const reachable = await check("server", async () => {
    if (mayStart && !team.stateDir) return tryEmbedded(team);
    try {
      const found = await linkOf(team);
      // A server that refuses a name has answered, and has shown its certificate.
      const [name = "doctor"] = accountsOf(team);
      const password = (await knownPassword(team, name)) ?? newId();
      await signIn({ ...found, jid: jidOf(team, name), password }, signal).catch((error: unknown) => {
        if (codeOf(error) !== "auth_failed") throw error;
      });
      link = found;
      return `${[found.service ?? team.domain].flat().join(", ")} serves ${team.domain}.`;
    } catch (error) {
      if (mayStart && codeOf(error) === "unreachable") return tryEmbedded(team);
      throw error;
    }
  });
  const found = link;
  if (!reachable || !found) return false;
  await check("tls", () => trust(found));

  for (const name of accountsOf(team)) {
    // People and agents that run elsewhere may well keep their passwords to themselves.
    await check(`account ${name}`, async () => {
      const password = await knownPassword(team, name);
      if (!password && !team.parts.has(name)) return undefined;
      if (!password && team.server.register) return "It has no password yet, and will be registered at the start.";
      const account = { ...found, jid: jidOf(team, name), password: password ?? (await passwordOf(team, name)) };
      try {
        await signIn(account, signal);
      } catch (error) {
        if (codeOf(error) !== "auth_failed" || !team.server.register) throw error;
        return { warning: "It cannot sign in. If the account is new, it will be registered at the start." };
      }
      reached ??= account;
      return `${account.jid} signs in.`;
    });
  }
  await check("rate", () => {
    return reached ? measureRate(reached, signal) : { warning: "It cannot be measured until an account signs in." };
  });
  return true;
}
