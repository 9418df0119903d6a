export { type ErrorCode, type Json, type Logger, ThreadbusError } from "@threadbus/core";
export {
  type ServerAccount,
  type ServerLimits,
  type ServerOptions,
  type ServerTls,
  startServer,
  type XmppServer,
} from "@threadbus/server";
