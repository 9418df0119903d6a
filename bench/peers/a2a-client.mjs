// The A2A SDK's own client: JSON-RPC over Node's fetch, which keeps its connections alive.
import { randomUUID } from "node:crypto";
import { Role } from "@a2a-js/sdk";
import { ClientFactory } from "@a2a-js/sdk/client";
import { drive, serve } from "../sides/serve.mjs";

let client;

async function ask(value) {
  const message = { messageId: randomUUID(), role: Role.ROLE_USER, parts: [{ content: { $case: "text", value } }] };
  return (await client.sendMessage({ message })).parts[0].content.value;
}

await serve({
  async start({ url }) {
    client = await new ClientFactory().createFromUrl(url);
  },
  round: (load) => drive(load, ask),
});
