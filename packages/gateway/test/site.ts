// A real XMPP server and console, and tabs that speak the page's protocol without a browser.
import { once } from "node:events";
import { request } from "node:http";
import { Agent } from "@threadbus/bus";
import { startServer } from "@threadbus/server";
import { expect, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { startConsole } from "../src/index.ts";

/** Unlike `fetch`, this lets a test set Host and Origin. */
export async function http(web, method, path, { body, headers } = {}) {
  const defaults = { origin: `http://127.0.0.1:${web.port}`, "content-type": "application/json" };
  const given = Object.entries({ ...defaults, ...headers }).filter(([, value]) => value !== undefined);
  const sent = request({ host: "127.0.0.1", port: web.port, method, path, headers: Object.fromEntries(given) });
  const [response] = await once(sent.end(typeof body === "object" ? JSON.stringify(body) : body), "response");
  const text = Buffer.concat(await response.toArray()).toString();
  const json = /json/.test(response.headers["content-type"]) ? JSON.parse(text) : undefined;
  const cookie = response.headers["set-cookie"]?.[0].split(";")[0];
  return { status: response.statusCode, headers: response.headers, text, json, cookie };
}

export function signIn(web, { jid, password, token }, headers) {
  return http(web, "POST", "/api/session", { body: { jid, password, token }, headers });
}

export async function openTab(web, cookie, headers) {
  const origin = `http://127.0.0.1:${web.port}`;
  const socket = new WebSocket(`${origin}/api/socket`, { headers: { origin, cookie, ...headers } });
  const events = [];
  const waiting = new Map();
  let lastId = 0;
  socket.on("message", (frame) => {
    for (const event of JSON.parse(frame)) {
      if (event.type === "result") waiting.get(event.id)(event);
      else events.push(event);
    }
  });
  const closed = new Promise((resolve) => socket.on("close", (code, reason) => resolve({ code, reason: `${reason}` })));
  await once(socket, "open");
  return {
    socket,
    events,
    closed,
    cookie,
    /** The first event of a type that passes the test, past or future. */
    async event(type, test = () => true) {
      const find = () => events.find((event) => event.type === type && test(event));
      await expect.poll(find).toBeDefined();
      return find();
    },
    async call(name, parameters = {}) {
      const id = ++lastId;
      socket.send(JSON.stringify({ id, name, parameters }));
      const { value, error } = await new Promise((resolve) => waiting.set(id, resolve));
      if (error) throw new Error(error);
      return value;
    },
  };
}

export async function startSite(options = {}) {
  const server = await startServer({ port: 0 });
  const { service, ca, domain } = server;
  const start = () => startConsole({ service, ca, domain, agents: ["bot@localhost"], port: 0, ...options });
  const agents = [];
  const site = {
    server,
    web: await start(),
    async restart() {
      await site.web.stop();
      site.web = await start();
    },
    async agent(name, handle, more = {}) {
      const agent = new Agent({ ...(await server.account(name)), ...more });
      if (handle) agent.onRequest(handle);
      agents.push(agent);
      await agent.start();
      return agent;
    },
    /** Signs in, and resolves to a tab that has had its `hello`. */
    async tab(name) {
      const tab = await openTab(site.web, (await signIn(site.web, await server.account(name))).cookie);
      return { ...tab, hello: await tab.event("hello") };
    },
  };
  onTestFinished(async () => {
    await Promise.all([site.web.stop(), ...agents.map((agent) => agent.stop({ drainMs: 0 }))]);
    await server.stop();
  });
  return site;
}

/** Asks as a pool does. The outcome is the reply or the error. */
export function ask(agent, name, question, options = {}) {
  const data = typeof question === "string" ? { kind: "text", question } : question;
  return agent
    .request(`${name}@localhost`, data.question, { data, question: true, ...options })
    .catch((error) => error);
}
