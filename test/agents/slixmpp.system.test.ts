import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { python } from "../installed.ts";
import { useTeam } from "../team.ts";

const interpreter = python(["slixmpp==1.17.0"]);
const team = useTeam();

test.skipIf(!interpreter)(
  "slixmpp logs in to the embedded server and gets an answer to a plain chat message",
  async () => {
    const agent = await team.llm("agent", ({ messages }) => `You said: ${messages.at(-1).content}`);
    const { jid, password, ca } = await team.account("person");
    const script = fileURLToPath(new URL("slixmpp_ask.py", import.meta.url));
    const asked = promisify(execFile)(interpreter, [script], { env: { ...process.env, PYTHONUTF8: "1" } });
    asked.child.stdin.end(
      JSON.stringify({ jid, password, ca, port: team.server.port, to: agent.jid, text: "Grüße <&>" }),
    );
    expect((await asked).stdout).toBe("You said: Grüße <&>\n");
  },
);
