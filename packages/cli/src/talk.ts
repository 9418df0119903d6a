import { existsSync } from "node:fs";
import { ChatAgent } from "@threadbus/agents";
import type { AccountOptions } from "@threadbus/bus";
import { isLoopback, parseJid, readTextFile, ThreadbusError } from "@threadbus/core";
import { quietLogs, setting } from "./environment.ts";
import { readInput } from "./input.ts";
import { interruption } from "./interrupt.ts";
import { say } from "./output.ts";
import { printReply } from "./reply.ts";

/** Where `threadbus server` leaves its certificate by default. */
const LOCAL_CA = ".threadbus/ca.pem";
/** The largest message, in an encoding that takes twice the room. */
const MAX_INPUT_BYTES = 16 * 2 ** 20;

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
  if (flags.team && (flags.service || flags.ca)) {
    throw new ThreadbusError("invalid_input", "A team file names its own server. Give --team, or --service and --ca.");
  }
  const { jid = setting("THREADBUS_JID"), service = setting("THREADBUS_SERVICE") } = flags;
  const password = setting("THREADBUS_PASSWORD");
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
  const caFile = flags.ca ?? setting("THREADBUS_CA") ?? (local ? LOCAL_CA : undefined);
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
  const text = words === "-" ? await readInput(MAX_INPUT_BYTES) : words;
  if (text.trim() === "") throw new ThreadbusError("invalid_input", "The question is empty. Give some text.");
  await withChat(target, flags, async (me, signal) => {
    // Only the answer is wanted. What else the server keeps for this account stays there for its owner.
    me.presence.setUnavailable();
    await me.start({ signal });
    me.sendMessage(text, { signal });
    printReply(flags, await me.waitForResponse({ timeoutMs: Infinity }));
  });
}

export function chat(target: string, flags: TalkFlags): Promise<void> {
  return withChat(target, flags, async (me, signal) => {
    await me.start({ signal });
    if (process.stdin.isTTY) say(`Talking to ${target} on the thread ${me.thread}. Type exit to leave.`);
    await me.runInteractive({ signal });
  });
}
