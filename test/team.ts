// Agents and other clients for one test, on a server that a whole suite shares.
import { randomBytes } from "node:crypto";
import { Agent, LLMAgent } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { login } from "../packages/server/test/client.ts";
import { embedded } from "./servers/index.ts";

export { deferred } from "@threadbus/core";

const escaped = (text) => text.replace(/[<&'"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** SPADE's data form. */
export function spadeForm(fields) {
  const field = ([name, value]) => `<field type='text-single' var='${name}'><value>${escaped(value)}</value></field>`;
  return `<x xmlns='jabber:x:data' type='form'>${Object.entries(fields).map(field).join("")}<title>spade:x:metadata</title></x>`;
}

export function formOf(message) {
  const fields = message.getChild("x", "jabber:x:data")?.getChildren("field") ?? [];
  return Object.fromEntries(fields.map((field) => [field.attrs.var, field.getChildText("value")]));
}

/** Resolves when the signal is aborted. */
export const aborted = (signal) =>
  new Promise((resolve) => (signal.aborted ? resolve() : signal.addEventListener("abort", () => resolve())));

/** Starts the server for the enclosing suite. Each account that a test takes has a name of its own. */
export function useTeam(kind = embedded, options = {}) {
  const team = {
    server: undefined,
    account: (name) => team.server.account(`${name}-${randomBytes(3).toString("hex")}`),

    /** An agent that has not started. `who` is a name, or an account. */
    async create(who, settings = {}, Kind = Agent) {
      const agent = new Kind({ ...(typeof who === "string" ? await team.account(who) : who), ...settings });
      onTestFinished(() => agent.stop({ drainMs: 0 }));
      return agent;
    },
    async start(...args) {
      const agent = await team.create(...args);
      await agent.start();
      return agent;
    },
    async answering(who, handle, { idempotent, ...settings } = {}) {
      const agent = await team.create(who, settings);
      agent.onRequest(handle, { idempotent });
      await agent.start();
      return agent;
    },
    /** An agent with a scripted model, which is its `model`. */
    async llm(who, script, settings = {}, Kind = LLMAgent) {
      const model = new ScriptedProvider(script);
      return Object.assign(await team.start(who, { provider: model, ...settings }, Kind), { model });
    },

    /** A bare XMPP client, such as a person's chat app or a Python agent. */
    async app(who, settings) {
      const account = typeof who === "string" ? await team.account(who) : who;
      const client = await login(account, settings);
      const spoken = (stanza) => stanza.is("message") && stanza.getChild("body") !== undefined;
      return Object.assign(client, {
        bare: account.jid,
        say(to, text, extra = "", id = randomBytes(6).toString("hex")) {
          client.send(`<message type='chat' id='${id}' to='${to}'><body>${escaped(text)}</body>${extra}</message>`);
        },
        hear: () => client.next(spoken),
        hearText: async () => (await client.hear()).getChildText("body"),
        /** The texts that have come and were not heard. */
        unheard: async () => (await client.drain()).filter(spoken).map((stanza) => stanza.getChildText("body")),
        /** The next message of one kind of the wire protocol. */
        bus: (wanted) => client.next((stanza) => stanza.getChild("bus")?.attrs.kind === wanted),
      });
    },
  };
  beforeAll(async () => {
    team.server = await kind.start(options);
  });
  afterAll(() => team.server?.stop());
  return team;
}
