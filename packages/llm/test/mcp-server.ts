import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { SSEServerTransport } from "@modelcontextprotocol/sdk/server/sse.js";
import { StreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/streamableHttp.js";
import { CallToolRequestSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { onTestFinished } from "vitest";

/** An SDK server on loopback, at `/http` and `/sse`. It lists one tool a page; `tools` maps each name to its code. */
export async function mcpServer(tools) {
  const sessions = new Map();
  const servers = [];
  const serve = (transport) => {
    const server = new Server({ name: "test", version: "1" }, { capabilities: { tools: { listChanged: true } } });
    server.setRequestHandler(ListToolsRequestSchema, ({ params }) => {
      const [names, page] = [Object.keys(tools), Number(params?.cursor ?? 0)];
      const tool = {
        name: names[page],
        inputSchema: { type: "object" },
        annotations: { readOnlyHint: names[page].startsWith("read") },
      };
      return { tools: [tool], nextCursor: page + 1 < names.length ? `${page + 1}` : undefined };
    });
    server.setRequestHandler(CallToolRequestSchema, async ({ params }, extra) => {
      const result = await tools[params.name](params.arguments, extra);
      return typeof result === "string" ? { content: [{ type: "text", text: result }] } : result;
    });
    server.onclose = () => sessions.delete(transport.sessionId);
    servers.push(server);
    return server.connect(transport);
  };
  const http = createServer(async (request, response) => {
    if (request.headers.authorization !== "Bearer open-sesame") return response.writeHead(401).end();
    const url = new URL(request.url, "http://127.0.0.1");
    const id = request.headers["mcp-session-id"] ?? url.searchParams.get("sessionId");
    const known = sessions.get(id);
    if (id && !known) return response.writeHead(404).end("Session not found");
    if (known) return (known.handleRequest ?? known.handlePostMessage).call(known, request, response);
    if (url.pathname === "/sse") {
      const transport = new SSEServerTransport("/messages", response);
      sessions.set(transport.sessionId, transport);
      return serve(transport);
    }
    const onsessioninitialized = (made) => sessions.set(made, transport);
    const transport = new StreamableHTTPServerTransport({ sessionIdGenerator: randomUUID, onsessioninitialized });
    await serve(transport);
    await transport.handleRequest(request, response);
  });
  await once(http.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    http.closeAllConnections();
    return new Promise((done) => http.close(done));
  };
  onTestFinished(close);
  const origin = `http://127.0.0.1:${http.address().port}`;
  return {
    /** One for each session that was ever opened. */
    servers,
    sessions,
    close,
    options: (transport) => ({
      name: "srv",
      url: `${origin}/${transport}`,
      transport,
      headers: { Authorization: "Bearer open-sesame" },
    }),
    /** Forgets every session and drops every connection. */
    crash() {
      sessions.clear();
      http.closeAllConnections();
    },
  };
}
