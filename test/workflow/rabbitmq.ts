// A RabbitMQ of its own, in a scratch folder and on free loopback ports.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { program } from "../installed.ts";
import { daemon } from "../servers/daemon.ts";
import { freePort } from "../servers/fixture.ts";

/** Debian's script on the PATH takes only root or its own user. */
const UNWRAPPED = "/usr/lib/rabbitmq/bin/rabbitmq-server";

export const rabbitServer = (): string | undefined => (existsSync(UNWRAPPED) ? UNWRAPPED : program("rabbitmq-server"));

export async function startRabbit(): Promise<{ url: string; stop(): Promise<void> }> {
  const folder = mkdtempSync(join(tmpdir(), "threadbus-rabbitmq-"));
  const [port, names, peers] = [await freePort(), await freePort(), await freePort()];
  writeFileSync(join(folder, "rabbitmq.conf"), `listeners.tcp.1 = 127.0.0.1:${port}\n`);
  // Erlang would otherwise start a name server that outlives the test.
  const epmd = daemon(["epmd", "-address", "127.0.0.1", "-port", `${names}`], folder);
  await epmd.listening([names]);
  const server = daemon([rabbitServer() ?? ""], folder, {
    HOME: folder,
    ERL_EPMD_PORT: `${names}`,
    ERL_CRASH_DUMP_SECONDS: "0",
    // With this, the script becomes the server instead of being its parent.
    RABBITMQ_ALLOW_INPUT: "true",
    RABBITMQ_NODENAME: "test@localhost",
    RABBITMQ_DIST_PORT: `${peers}`,
    RABBITMQ_CONF_ENV_FILE: join(folder, "none"),
    RABBITMQ_CONFIG_FILE: join(folder, "rabbitmq.conf"),
    RABBITMQ_ENABLED_PLUGINS_FILE: join(folder, "plugins"),
    RABBITMQ_MNESIA_BASE: join(folder, "data"),
    RABBITMQ_LOG_BASE: folder,
    RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS:
      "-noshell -start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +sbwt none +sbwtdcpu none +sbwtdio none",
  });
  await server.listening([port]);
  return {
    url: `amqp://127.0.0.1:${port}`,
    async stop() {
      await server.end(true);
      await epmd.end(true);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
