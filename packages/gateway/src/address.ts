// Where the gateway's servers listen.
import { isIPv6 } from "node:net";
import { ThreadbusError } from "@threadbus/core";

/** Node would take an empty host for every address of the machine. `what` names the server, as for `listen`. */
export function parseHost(host: string | undefined, what: string): string {
  if (host === undefined) return "127.0.0.1";
  if (typeof host === "string" && host !== "") return host;
  throw new ThreadbusError("invalid_input", `${what} has an empty host. Give one such as 127.0.0.1.`);
}

/** The URL under which this machine reaches a server, without a closing slash. */
export function urlOf(host: string, port: number): string {
  if (host === "0.0.0.0" || host === "::") return `http://127.0.0.1:${port}`;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
