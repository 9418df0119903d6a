import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type ServerOptions, startServer, storedAccounts } from "../../packages/server/src/index.ts";
import { daemon } from "./daemon.ts";
import { fixture, type Run } from "./fixture.ts";

type Started = Pick<Run, "ca" | "websocketService" | "end">;

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

async function inThisProcess(options: ServerOptions): Promise<Started> {
  const { ca = "", websocketService = "", stop } = await startServer(options);
  async function end(kill: boolean): Promise<void> {
    if (kill) throw new Error("Start the embedded server with { separateProcess: true } to kill it.");
    await stop();
  }
  return { ca, websocketService, end };
}

async function inItsOwnProcess(options: ServerOptions): Promise<Started> {
  const command = [process.execPath, "--import", "tsx", here("embedded-main.ts"), JSON.stringify(options)];
  const { printed, end } = daemon(command, here("../.."));
  const [, facts = ""] = await printed(/^ready (.*)\n/m);
  return { ...JSON.parse(facts), end };
}

export const embedded = fixture(
  "embedded",
  () => true,
  async ({ folder, ports, registration, separateProcess }) => {
    const store = join(folder, "server.db");
    const options = { store, port: ports.starttls, websocketPort: ports.websocket, registration };
    return {
      ...(await (separateProcess ? inItsOwnProcess : inThisProcess)(options)),
      addAccount: (name, password) => storedAccounts(store).add(name, { password, replace: true }),
    };
  },
);
