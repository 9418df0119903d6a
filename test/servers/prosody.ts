import { randomUUID } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scramKeys } from "../../packages/core/src/index.ts";
import { program } from "../installed.ts";
import { daemon } from "./daemon.ts";
import { fixture } from "./fixture.ts";
import { identityIn } from "./identity.ts";

const CONFIG = fileURLToPath(new URL("../../docker/prosody/prosody.cfg.lua", import.meta.url));
const ITERATIONS = 4096;

const fileName = (name: string): string =>
  name.replace(/[^a-z\d]/gu, (character) => Buffer.from(character).toString("hex").replace(/../g, "%$&"));

/** Writes the file that `prosodyctl register` would, without the cost of a process for each account. */
async function writeAccount(folder: string, name: string, password: string): Promise<void> {
  const salt = randomUUID();
  const { storedKey, serverKey } = await scramKeys("sha1", password, Buffer.from(salt), ITERATIONS);
  const keys = `stored_key = "${storedKey.toString("hex")}", server_key = "${serverKey.toString("hex")}"`;
  writeFileSync(
    join(folder, `${fileName(name)}.dat`),
    `return { salt = "${salt}", iteration_count = ${ITERATIONS}, ${keys} };\n`,
  );
}

export const prosody = fixture(
  "prosody",
  () => program("prosody") !== undefined,
  async ({ domain, folder, ports, registration, federation }) => {
    const [certs, data] = [join(folder, "certs"), join(folder, "data")];
    const accounts = join(data, fileName(domain), "accounts");
    for (const path of [certs, accounts]) mkdirSync(path, { recursive: true });
    const { cert, key, ca } = federation?.identity ?? (await identityIn(folder));
    writeFileSync(join(folder, "ca.pem"), ca);
    writeFileSync(join(certs, `${domain}.crt`), cert);
    writeFileSync(join(certs, `${domain}.key`), key, { mode: 0o600 });
    const { child, listening, end } = daemon([program("prosody") ?? "prosody", "-F", "--config", CONFIG], folder, {
      XMPP_DOMAIN: domain,
      XMPP_INTERFACE: "127.0.0.1",
      XMPP_PORT: String(ports.starttls),
      XMPP_DIRECT_TLS_PORT: String(ports.directTls),
      XMPP_WEBSOCKET_PORT: String(ports.websocket),
      XMPP_CERTS: certs,
      XMPP_DATA: data,
      XMPP_REGISTRATION: registration ? "open" : "closed",
      XMPP_LOG_LEVEL: "warn",
      XMPP_RUN_AS_ROOT: "true",
      ...(federation && {
        XMPP_FEDERATION_PORT: String(federation.port),
        XMPP_FEDERATION_CA: join(folder, "ca.pem"),
        XMPP_DNS: `127.0.0.1@${federation.dnsPort}`,
      }),
    });
    await listening([...Object.values(ports), ...(federation ? [federation.port] : [])]);
    return {
      ca,
      directTlsService: `xmpps://127.0.0.1:${ports.directTls}`,
      websocketService: `wss://127.0.0.1:${ports.websocket}/xmpp-websocket`,
      addAccount: (name, password) => writeAccount(accounts, name, password),
      pid: child.pid,
      end,
    };
  },
);
