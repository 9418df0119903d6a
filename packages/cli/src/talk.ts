import { existsSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { ChatAgent, sourcesOf } from "@threadbus/agents";
import type { AccountOptions } from "@threadbus/bus";
import { decodeText, isLoopback, parseJid, readTextFile, ThreadbusError } from "@threadbus/core";
import { quietLogs } from "./environment.ts";
import { interruption } from "./interrupt.ts";
import { result, say, withSources } from "./output.ts";

/** Where `threadbus server` leaves its certificate by default. */
const LOCAL_CA = ".threadbus/ca.pem";

interface TalkFlags {
  team?: string;
  jid?: string;
  service?: string;
  ca?: string;
  thread?: string;
  timeout?: number;
  json?: boolean;
}

export async function accountOf(flags: TalkFlags): Promise<AccountOptions> {
  const { env } = process;
  const { jid = env.THREADBUS_JID, service = env.THREADBUS_SERVICE } = flags;
  const password = env.THREADBUS_PASSWORD;
  if (flags.team || !(password || service || flags.ca)) {
    const person = await (await import("./team/person.ts")).personOfTeam(flags.team, jid);
    if (person) return person;
  }
  if (!jid || !password) {
    const remedy = "Give --jid or set THREADBUS_JID, and set THREADBUS_PASSWORD, in the environment or in .env.";
    throw new ThreadbusError("invalid_input", `There is no ${jid ? "password" : "account"} to sign in with. ${remedy}`);
  }
  const { domain } = parseJid(jid);
  const local = isLoopback(service ? (URL.parse(service)?.hostname ?? "") : domain) && existsSync(LOCAL_CA);
  const caFile = flags.ca ?? env.THREADBUS_CA ?? (local ? LOCAL_CA : undefined);
  return { jid, password, service, ca: caFile && (await readTextFile(caFile)) };
}

async function withChat(
  target: string,
  flags: TalkFlags,
  talk: (me: ChatAgent, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  quietLogs();
  const account = await accountOf(flags);
  const me = new ChatAgent({
    ...account,
    targetAgentJid: target.includes("@") ? target : `${target}@${parseJid(account.jid).domain}`,
    thread: flags.thread,
    timeoutMs: flags.timeout,
  });
  const signal = interruption();
  try {
    await talk(me, signal);
  } finally {
    await me.stop();
  }
}

export async function ask(target: string, words: string, flags: TalkFlags): Promise<void> {
  const text = words === "-" ? await decodeText(await buffer(process.stdin), "Standard input") : words;
  await withChat(target, flags, async (me, signal) => {
    // Only the answer is wanted. What else the server keeps for this account stays there for its owner.
    me.presence.setUnavailable();
    await me.start({ signal });
    me.sendMessage(text, { signal });
    const reply = await me.waitForResponse({ timeoutMs: Infinity });
    const { body, thread, metadata, data } = reply;
    result(flags, { body, thread, metadata, data }, withSources(body, sourcesOf(reply)));
  });
}

export function chat(target: string, flags: TalkFlags): Promise<void> {
  return withChat(target, flags, async (me, signal) => {
    await me.start({ signal });
    if (process.stdin.isTTY) say(`Talking to ${target} on the thread ${me.thread}. Type exit to leave.`);
    await me.runInteractive({ signal });
  });
}
