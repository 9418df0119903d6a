// The assistant and the console in a process of their own, for a test to kill.
import { join } from "node:path";
import { startAssistant, startOfficeConsole } from "./office.ts";

const { account, folder, port } = JSON.parse(process.argv[2]);
await startAssistant(account, { store: join(folder, "assistant.db") });
const web = await startOfficeConsole(account, { store: join(folder, "console.db"), port });
console.log(`ready ${web.port}`);
