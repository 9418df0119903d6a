// An A2A agent that echoes a message as a message, so that no task is made or stored.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import { AGENT_CARD_PATH, AgentCard, Role } from "@a2a-js/sdk";
import { AgentEvent, DefaultRequestHandler, InMemoryTaskStore } from "@a2a-js/sdk/server";
import { agentCardHandler, jsonRpcHandler, UserBuilder } from "@a2a-js/sdk/server/express";
import express from "express";
import { serve } from "../sides/serve.mjs";

const echo = {
  async execute({ userMessage, contextId }, events) {
    events.publish(AgentEvent.message({ ...userMessage, messageId: randomUUID(), role: Role.ROLE_AGENT, contextId }));
    events.finished();
  },
  async cancelTask() {},
};

let url;

await serve({
  async start({ tls }) {
    const app = express().disable("etag").disable("x-powered-by");
    const options = { noDelay: true, keepAliveTimeout: 600_000 };
    const server = tls
      ? https.createServer({ ...options, cert: tls.cert, key: tls.key }, app)
      : http.createServer(options, app);
    await once(server.listen(0, "127.0.0.1"), "listening");
    url = `${tls ? "https" : "http"}://127.0.0.1:${server.address().port}`;
    const supportedInterfaces = [{ url: `${url}/rpc`, protocolBinding: "JSONRPC", protocolVersion: "1.0" }];
    const card = AgentCard.fromJSON({ name: "echo", version: "1", capabilities: {}, supportedInterfaces });
    const requestHandler = new DefaultRequestHandler(card, new InMemoryTaskStore(), echo);
    app.use("/rpc", jsonRpcHandler({ requestHandler, userBuilder: UserBuilder.noAuthentication }));
    app.use(`/${AGENT_CARD_PATH}`, agentCardHandler({ agentCardProvider: requestHandler }));
  },
  url: () => url,
});
