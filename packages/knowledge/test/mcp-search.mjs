// An MCP server whose tools answer a search in the ways that servers do.
import { McpServer } from "@modelcontextprotocol/sdk/server/mcp.js";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { z } from "zod";

const server = new McpServer({ name: "search", version: "1" });
const text = (value) => ({
  content: [{ type: "text", text: typeof value === "string" ? value : JSON.stringify(value) }],
});
const query = { inputSchema: { query: z.string() } };

server.registerTool("plain", query, ({ query }) => text(`About ${query}`));
server.registerTool("items", query, ({ query }) =>
  text({
    results:
      query === "nothing"
        ? []
        : [
            { text: "Worse", score: 1 },
            { text: "Better", score: 2, url: "https://example.com/a" },
          ],
  }),
);
server.registerTool(
  "batch",
  { inputSchema: { query_list: z.array(z.string()), top_k: z.number() } },
  ({ query_list, top_k }) => ({
    content: [],
    structuredContent: { ret_psg: query_list.map((each) => [`First on ${each}`, `Second of ${top_k}`]) },
  }),
);
await server.connect(new StdioServerTransport());
