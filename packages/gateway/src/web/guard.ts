// What keeps other sites from using a signed-in browser: the Host and Origin checks, the cookie and the headers.
import type { IncomingMessage } from "node:http";
import { isIP } from "node:net";
import { isLoopback, ThreadbusError } from "@threadbus/core";
import { SESSION_MS } from "../sessions.ts";
import type { Settings } from "../settings.ts";

export const HEADERS = {
  "Content-Security-Policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join("; "),
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

/** Another site can point a name of its own at this machine, so only addresses and known names are served. */
export function checkHost({ headers }: IncomingMessage, { host, publicUrl }: Settings): void {
  const name = URL.parse(`http://${headers.host ?? ""}`)?.hostname ?? "";
  if (
    isLoopback(name) ||
    isIP(name.replace(/^\[|\]$/g, "")) ||
    [host.toLowerCase(), publicUrl?.hostname].includes(name)
  )
    return;
  throw new ThreadbusError("forbidden", "The console is not served under this host name. Set its publicUrl.");
}

export function checkOrigin({ headers }: IncomingMessage, { publicUrl }: Settings): void {
  if (headers.origin === (publicUrl?.origin ?? URL.parse(`http://${headers.host}`)?.origin ?? null)) return;
  const remedy = publicUrl ? `Open it at ${publicUrl}.` : "Behind a proxy, set its publicUrl.";
  throw new ThreadbusError("forbidden", `The request did not come from the console's own page. ${remedy}`);
}

const isSecure = ({ publicUrl }: Settings): boolean => publicUrl?.protocol === "https:";

/** A browser shares cookies between the ports of a host, and two consoles must not sign each other out. */
function cookieName({ socket }: IncomingMessage, settings: Settings): string {
  return isSecure(settings) ? "__Host-threadbus" : `threadbus-${socket.localPort}`;
}

export function tokenOf(request: IncomingMessage, settings: Settings): string | undefined {
  const start = `${cookieName(request, settings)}=`;
  const cookies = request.headers.cookie?.split(";").map((cookie) => cookie.trim());
  return cookies?.find((cookie) => cookie.startsWith(start))?.slice(start.length);
}

/** The Set-Cookie header that keeps a token, or without one clears it. */
export function cookieFor(request: IncomingMessage, settings: Settings, token = ""): string {
  const attributes = `Path=/; Max-Age=${token ? SESSION_MS / 1000 : 0}; HttpOnly; SameSite=Strict`;
  return `${cookieName(request, settings)}=${token}; ${attributes}${isSecure(settings) ? "; Secure" : ""}`;
}
