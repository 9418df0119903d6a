export { type ErrorCode, type Json, type Logger, ThreadbusError } from "@threadbus/core";
