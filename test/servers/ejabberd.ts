import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { program } from "../installed.ts";
import { daemon } from "./daemon.ts";
import { type Federation, fixture } from "./fixture.ts";
import { identityIn } from "./identity.ts";

const CONFIG = new URL("../../docker/ejabberd/ejabberd.yml", import.meta.url);
const FEDERATED = new URL("federation.yml", CONFIG);

/**
 * Registers each "name password" line of standard input, with the name in base64, and syncs it to disk so that it
 * survives SIGKILL. This stands in for ejabberdctl, which needs a named node and takes only root or its own user.
 */
const REGISTRAR = `
  io:format("~nstarted~n"),
  (fun Loop() ->
    case io:get_line("") of
      eof -> halt();
      Line ->
        [Name, Password] = string:lexemes(Line, " \\n"),
        Result = ejabberd_auth:try_register(base64:decode(Name), ejabberd_config:get_myname(), list_to_binary(Password)),
        mnesia:sync_log(),
        io:format("~nregistered ~s ~w~n", [Password, Result]),
        Loop()
    end
  end)().`;

/** The project's configuration, with other values for its macros. */
function configure(macros: Record<string, string | number>, file = CONFIG): string {
  return Object.entries(macros).reduce(
    (config, [name, value]) => {
      const definition = new RegExp(`^  ${name}: .*$`, "m");
      if (!definition.test(config)) throw new Error(`ejabberd.yml defines no macro ${name}.`);
      return config.replace(definition, () => `  ${name}: ${JSON.stringify(value)}`);
    },
    readFileSync(file, "utf8"),
  );
}

/** The environment that starts ejabberd from federation.yml, which includes `config`. */
function federate(folder: string, config: string, { port, dnsPort, identity }: Federation): Record<string, string> {
  const [main, ca, inetrc] = [join(folder, "federation.yml"), join(folder, "ca.pem"), join(folder, "inetrc")];
  const text = configure({ FEDERATION_PORT: port, FEDERATION_CA: ca }, FEDERATED);
  writeFileSync(main, text.replace("/etc/ejabberd/ejabberd.yml", config));
  writeFileSync(ca, identity.ca);
  const resolver = `{resolv_conf, ""}.\nclear_ns.\nclear_search.\n{nameserver, {127,0,0,1}, ${dnsPort}}.\n`;
  writeFileSync(inetrc, `${resolver}{lookup, [file, dns]}.\n`);
  // With no attempts, the system's resolver asks nobody either, should an SRV lookup fail.
  return { EJABBERD_CONFIG_PATH: main, ERL_INETRC: inetrc, RES_OPTIONS: "attempts:0" };
}

/** Where the package keeps ejabberd's Erlang applications, which depends on the architecture. */
function libraries(): string {
  const script = readFileSync(program("ejabberdctl") ?? "ejabberdctl", "utf8");
  return /^ERL_LIBS=['"]?([^'"\n]+)/m.exec(script)?.[1] ?? "";
}

export const ejabberd = fixture(
  "ejabberd",
  () => program("ejabberdctl") !== undefined && program("erl") !== undefined,
  async ({ domain, federation, folder, node, ports, registration }) => {
    const [config, pem] = [join(folder, "ejabberd.yml"), join(folder, "localhost.pem")];
    const { cert, key, ca } = (federation ?? node)?.identity ?? (await identityIn(folder));
    writeFileSync(pem, `${cert}${ca}${key}`, { mode: 0o600 });
    const macros = {
      DOMAIN: domain,
      INTERFACE: "127.0.0.1",
      PORT: ports.starttls,
      DIRECT_TLS_PORT: ports.directTls,
      WEBSOCKET_PORT: ports.websocket,
      CERTFILE: pem,
      REGISTRATION: registration ? "all" : "none",
      LOG_LEVEL: "warning",
    };
    writeFileSync(config, configure(macros));
    // Without a node name there is no epmd. Idle schedulers would otherwise spin, and starve the tests.
    const runtime = ["-noshell", "+sbwt", "none", "+sbwtdcpu", "none", "+sbwtdio", "none"];
    const data = JSON.stringify(join(folder, "data"));
    const application = ["-mnesia", "dir", data, "-s", "ejabberd", ...(node?.flags ?? []), "-eval", REGISTRAR];
    const { child, printed, listening, end } = daemon([program("erl") ?? "erl", ...runtime, ...application], folder, {
      HOME: folder,
      ERL_LIBS: libraries(),
      ERL_CRASH_DUMP_SECONDS: "0",
      EJABBERD_CONFIG_PATH: config,
      EJABBERD_LOG_PATH: join(folder, "ejabberd.log"),
      ...(federation && federate(folder, config, federation)),
      ...node?.env,
    });
    await printed(/^started$/m);
    await listening([...Object.values(ports), ...(federation ? [federation.port] : [])]);
    return {
      ca,
      directTlsService: `xmpps://127.0.0.1:${ports.directTls}`,
      websocketService: `wss://127.0.0.1:${ports.websocket}/xmpp-websocket`,
      async addAccount(name, password) {
        child.stdin.write(`${Buffer.from(name).toString("base64")} ${password}\n`);
        const [, result] = await printed(new RegExp(`^registered ${password} (.*)\\n`, "m"));
        if (result !== "ok") throw new Error(`ejabberd did not register ${name}: ${result}`);
      },
      pid: child.pid,
      end,
    };
  },
);
