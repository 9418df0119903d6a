// The embedded server as a process. It stops on SIGTERM, or when its parent closes standard input.
import { startServer } from "../../packages/server/src/index.ts";

const server = await startServer(JSON.parse(process.argv[2] ?? "{}"));
const stop = () => server.stop().then(() => process.stdin.destroy());
process.once("SIGTERM", stop);
process.stdin.once("end", stop).resume();
console.log(`ready ${JSON.stringify({ ca: server.ca, websocketService: server.websocketService })}`);
