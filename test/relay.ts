import { once } from "node:events";
import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** A TCP relay in front of an account's server. Its `account` connects through it. */
export async function relayed(account) {
  const links = new Set();
  let refusing = false;
  const server = createServer({ noDelay: true }, (client) => {
    if (refusing) return void client.destroy();
    const upstream = connect({ host: "127.0.0.1", port: Number(new URL(account.service).port), noDelay: true });
    const link = { sockets: [client, upstream], stalled: false };
    links.add(link);
    for (const [from, to] of [link.sockets, link.sockets.toReversed()]) {
      from.on("data", (bytes) => link.stalled || to.write(bytes));
      from.on("error", () => {}).on("close", () => link.stalled || to.destroy());
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const cut = () => {
    for (const link of links) for (const socket of link.sockets) socket.destroy();
    links.clear();
  };
  onTestFinished(() => {
    cut();
    server.close();
  });
  return {
    account: { ...account, service: `xmpp://127.0.0.1:${server.address().port}` },
    cut,
    /** The present links swallow everything from now on, and never close. */
    stall() {
      for (const link of links) link.stalled = true;
    },
    refuse(on) {
      refusing = on;
    },
  };
}
