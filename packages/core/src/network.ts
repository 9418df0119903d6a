import { once } from "node:events";
import { type AddressInfo, isIPv4, type Server } from "node:net";
import { codeOf, messageOf, ThreadbusError } from "./errors.ts";

/** Whether a host name or address stays on this machine. */
export function isLoopback(host: string): boolean {
  const name = host.toLowerCase().replace(/^\[|\]$|^::ffff:/g, "");
  return name === "localhost" || name === "::1" || (isIPv4(name) && name.startsWith("127."));
}

/** Starts a server and returns its port. `what` names it in errors, such as "The XMPP server". */
export async function listen(server: Server, what: string, host: string, port: number): Promise<number> {
  if (!Number.isInteger(port) || port < 0 || port > 65535) {
    throw new ThreadbusError("invalid_input", `${what} cannot use port ${port}. Give a number from 0 to 65535.`);
  }
  try {
    await once(server.listen({ host, port, backlog: 4096 }), "listening");
  } catch (cause) {
    const where = `${what} cannot listen on ${host}:${port}`;
    if (codeOf(cause) === "EADDRINUSE") {
      const remedy = "Stop the program that has it, or choose another port.";
      throw new ThreadbusError("address_in_use", `${where}: the port is in use. ${remedy}`, { cause });
    }
    const remedy = "Choose an address of this machine and a port above 1023.";
    throw new ThreadbusError("invalid_input", `${where} (${codeOf(cause) ?? messageOf(cause)}). ${remedy}`, { cause });
  }
  return (server.address() as AddressInfo).port;
}

/** The wait that a `Retry-After` header asks for, as seconds or a date (RFC 9110, section 10.2.3). */
export function retryAfterMs(header: string | null | undefined): number | undefined {
  const ms = /^\d+(\.\d+)?$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}
