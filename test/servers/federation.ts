// What servers need in order to federate on this machine: certificates from one authority, and a DNS of their own.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { generate } from "selfsigned";
import { type Federation, freePort } from "./fixture.ts";

const [A, SRV] = [1, 33];
/** ejabberd gives an SRV record's target to the system's resolver, which asks nobody about an address. */
const TARGET = "127.0.0.1";

const words = (...numbers: number[]): Buffer => Buffer.from(numbers.flatMap((number) => [number >> 8, number & 255]));
const encodeName = (name: string): Buffer =>
  Buffer.concat([...name.split("."), ""].map((label) => Buffer.from([label.length, ...Buffer.from(label)])));

/** Answers a query (RFC 1035, section 4.1). Each domain has an SRV record, and there is nothing else. */
function respond(query: Buffer, ports: Map<string, number>): Buffer {
  const labels: string[] = [];
  let at = 12;
  for (let length = query.readUInt8(at++); length > 0; at += length, length = query.readUInt8(at++)) {
    labels.push(query.toString("latin1", at, at + length).toLowerCase());
  }
  const [name, type] = [labels.join("."), query.readUInt16BE(at)];
  const port = ports.get(name);
  let data: Buffer | undefined;
  if (type === A && name === TARGET) data = Buffer.from([127, 0, 0, 1]);
  if (type === SRV && port) data = Buffer.concat([words(0, 0, port), encodeName(TARGET)]);
  const header = words(query.readUInt16BE(0), 0x8580, 1, data ? 1 : 0, 0, 0);
  const answer = data ? [words(0xc00c, type, 1, 0, 60, data.length), data] : [];
  return Buffer.concat([header, query.subarray(12, at + 4), ...answer]);
}

async function certify(name: string, ca?: { cert: string; key: string }): Promise<{ cert: string; key: string }> {
  const made = await generate([{ name: "commonName", value: name }], {
    keyType: "ec",
    algorithm: "sha256",
    notBeforeDate: new Date(Date.now() - 3_600_000),
    ca,
    extensions: ca
      ? [
          // A server is the TLS client when it calls another.
          { name: "extKeyUsage", serverAuth: true, clientAuth: true },
          { name: "subjectAltName", altNames: [{ type: 2, value: name }] },
        ]
      : [
          { name: "basicConstraints", cA: true, critical: true },
          { name: "keyUsage", keyCertSign: true, critical: true },
        ],
  });
  return { cert: `${made.cert.trim()}\n`, key: made.private };
}

/** Write only to members: for any other domain, ejabberd falls back on the system's resolver. */
export async function startFederation(): Promise<{ member(domain: string): Promise<Federation>; stop(): void }> {
  const authority = await certify("Test authority");
  const ports = new Map<string, number>();
  const dns = createSocket("udp4", (query, { port, address }) => dns.send(respond(query, ports), port, address));
  await once(dns.bind(0, "127.0.0.1"), "listening");
  return {
    async member(domain) {
      const port = await freePort();
      ports.set(`_xmpp-server._tcp.${domain}`, port);
      const identity = { ...(await certify(domain, authority)), ca: authority.cert };
      return { domain, port, dnsPort: dns.address().port, identity };
    },
    stop: () => void dns.close(),
  };
}
