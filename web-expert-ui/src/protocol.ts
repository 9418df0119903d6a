export type * from "../../packages/gateway/src/protocol.ts";
