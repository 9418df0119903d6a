// @xmpp/client ships no types. stream.ts describes the part that it uses.
declare module "@xmpp/client" {
  export function client(options: { service: string; domain: string; timeout: number }): unknown;
}
