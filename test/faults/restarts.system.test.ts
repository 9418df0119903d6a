// Turns and questions across SIGKILL of the agent's process.
import { join } from "node:path";
import { Agent } from "threadbus";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { bodies, chat, login } from "../../packages/server/test/client.ts";
import { scratch } from "../scratch.ts";
import { ejabberd, embedded, prosody, type RunningServer } from "../servers/index.ts";
import { Child } from "./child.ts";
import { Ledger } from "./ledger.ts";

const QUESTION = { name: "ask_human_expert", arguments: { question: "May I refund it?" } };
const POLL = { timeout: 60_000 };

for (const kind of [embedded, prosody, ejabberd]) {
  describe.skipIf(!kind.available())(`on ${kind.name}`, () => {
    let server: RunningServer;
    let count = 0;
    beforeAll(async () => {
      server = await kind.start();
    });
    afterAll(() => server?.stop());

    /** The first process hangs at the point `hangAt`, if there is one. */
    async function office(hangAt?: string) {
      const folder = scratch();
      const ledger = new Ledger(join(folder, "ledger"));
      const account = await server.account(`secretary${++count}`);
      const config = { ...account, store: join(folder, "agent.db"), ledger: ledger.path };
      const child = new Child(new URL("secretary.ts", import.meta.url), () => ({
        ...config,
        hangAt: child.struck.length === 0 ? hangAt : undefined,
      }));
      child.start();
      const user = new Agent(await server.account("user"));
      onTestFinished(async () => void (await Promise.all([child.kill(), user.stop()])));
      const points = () => ledger.all("reached").map(({ point }) => point);
      const reached = (point) => expect.poll(points, POLL).toContain(point);
      await Promise.all([user.start(), reached("online")]);
      return {
        jid: account.jid,
        user,
        child,
        reached,
        steps: () => points().filter((point) => point !== "online"),
        /** Resolves to what the model saw last, as [role, text] pairs. */
        ask: (script, thread?) =>
          user.request(account.jid, JSON.stringify(script), { thread }).then(({ body }) => JSON.parse(body)),
      };
    }

    const results = (seen) => seen.filter(([role]) => role === "tool").map(([, text]) => text);
    const restart = (child) => child.kill().then(() => child.start());

    // The server plays no part in these.
    if (kind === embedded)
      describe("a killed turn", () => {
        const rounds = [[{ name: "send_email" }], [{ name: "book_room" }]];

        test("goes on at the second step, unprompted", async () => {
          const { ask, child, reached, steps, user } = await office("model 1");
          const abandoned = expect(ask({ rounds })).rejects.toMatchObject({ code: "stopped" });
          await reached("model 1");
          await Promise.all([user.stop(), abandoned]);
          await restart(child);
          await reached("model 2");
          expect(steps()).toEqual(["model 0", "send_email", "model 1", "model 1", "book_room", "model 2"]);
        });

        test("repeats an idempotent tool that was cut off", async () => {
          const { ask, child, reached, steps } = await office("look_up");
          const reply = ask({ rounds: [[{ name: "look_up" }]] });
          await reached("look_up");
          await restart(child);
          expect(results(await reply)).toEqual(["look_up succeeded"]);
          expect(steps()).toEqual(["model 0", "look_up", "look_up", "model 1"]);
        });

        test("tells the model that any other tool's outcome is unknown", async () => {
          const { ask, child, reached, steps } = await office("send_email");
          const reply = ask({ rounds });
          await reached("send_email");
          await restart(child);
          expect(results(await reply)).toEqual([expect.stringContaining("unknown"), "book_room succeeded"]);
          expect(steps()).toEqual(["model 0", "send_email", "model 1", "book_room", "model 2"]);
        });

        test("has its conversation's history, with each message once", async () => {
          const { ask, child, reached } = await office("model 1");
          const first = await ask({ say: "I am Ada." }, "t");
          const reply = ask({ rounds: [[{ name: "look_up" }]] }, "t");
          await reached("model 1");
          await restart(child);
          const seen = await reply;
          expect(seen.slice(0, 2)).toEqual([first[0], ["assistant", JSON.stringify(first)]]);
          expect(seen.map(([role]) => role)).toEqual(["user", "assistant", "user", "assistant", "tool"]);
        });
      });

    test.each(["after the restart", "while the agent is down"])(
      "one response sends an email and asks a person, who answers %s: one email, one question",
      async (when) => {
        const { ask, child, jid, steps } = await office();
        const phone = await login(await server.account("expert"), { resource: "phone" });
        const reply = ask({ rounds: [[{ name: "send_email" }, QUESTION]] });
        const question = await phone.next("message");
        expect(question.getChildText("body")).toContain("May I refund it?");
        // A reply to a later request shows that all that came before it is stored.
        await ask({});
        await child.kill();
        if (when === "after the restart") {
          child.start();
          await ask({});
        }
        const later = await phone.send(chat(jid, "Yes, in full.", "a1")).drain();
        if (!child.pid) child.start();
        expect(results(await reply)).toEqual(["send_email succeeded", "Yes, in full."]);
        expect(steps().filter((step) => step === "send_email")).toHaveLength(1);
        expect(bodies([...later, ...(await phone.drain())]).filter(Boolean)).toEqual([]);
      },
    );
  });
}
