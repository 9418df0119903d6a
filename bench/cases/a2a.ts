import { identityIn } from "../../test/servers/identity.ts";
import type { Bench, Case, Side } from "../harness/bench.ts";
import { versus } from "../harness/rows.ts";

async function threadbus(bench: Bench): Promise<Side> {
  const first = await bench.threadbus("agents", { server: true });
  const account = (name: string): Promise<object> => first.call("account", { name });
  const second = await bench.threadbus("agents", { echo: await account("echo") });
  await first.call("start", { caller: await account("caller"), to: "echo@localhost" });
  return { name: "Threadbus", processes: [first, second] };
}

async function peer(bench: Bench, tls?: { cert: string; key: string; ca: string }): Promise<Side> {
  const server = await bench.peer("a2a-server", { tls });
  const client = await bench.peer("a2a-client", { url: await server.call("url") }, tls?.ca);
  return { name: `\`@a2a-js/sdk\` on ${tls ? "HTTPS" : "HTTP"}`, processes: [client, server] };
}

export const a2a: Case = {
  about: "Requests to an echo agent in a second process, on the embedded server, against @a2a-js/sdk",
  async run(bench) {
    const [ours, cleartext, encrypted] = await bench.race(
      [await threadbus(bench), await peer(bench), await peer(bench, await identityIn(bench.folder))],
      { inFlight: 64 },
    );
    const label = "Echo on the embedded server, 64 in flight";
    return [cleartext, encrypted].map((theirs) => versus(label, [ours, theirs], { atLeast: 4 }));
  },
};
