import { ejabberd, prosody, type TestServer } from "../../test/servers/index.ts";
import type { Case } from "../harness/bench.ts";
import { type Row, versus } from "../harness/rows.ts";

const echoOn = (kind: TestServer, title: string): Case => ({
  about: `Requests to an echo agent on ${title}, against a raw @xmpp/client echo`,
  async run(bench) {
    const server = await bench.server(kind);
    const pair = async (side: string) => ({
      echo: await server.account(`${side}-echo`),
      caller: await server.account(`${side}-caller`),
      to: `${side}-echo@localhost`,
    });
    const ours = await bench.threadbus("agents", await pair("threadbus"));
    const theirs = await bench.peer("xmpp", await pair("raw"), server.ca);
    const rows: Row[] = [];
    for (const inFlight of [1, 64]) {
      const series = await bench.race(
        [
          { name: "Threadbus", processes: [ours] },
          { name: "`@xmpp/client`", processes: [theirs] },
        ],
        { inFlight },
      );
      rows.push(versus(`Echo on ${title}, ${inFlight} in flight`, series, { atLeast: 0.75 }));
    }
    return rows;
  },
});

export const echoProsody = echoOn(prosody, "Prosody");
export const echoEjabberd = echoOn(ejabberd, "ejabberd");
