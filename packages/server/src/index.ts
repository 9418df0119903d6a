export type { ServerTls } from "./certificate.ts";
export type { ServerLimits } from "./limits.ts";
export { type ServerAccount, type ServerOptions, startServer, type XmppServer } from "./server.ts";
export { storedAccounts } from "./stored-accounts.ts";
