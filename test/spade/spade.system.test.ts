// Threadbus and the real SPADE-LLM in one team, on the embedded server and on Prosody.
import { describe, expect, test } from "vitest";
import { embedded, prosody } from "../servers/index.ts";
import { useTeam } from "../team.ts";
import { askedByPython } from "./asked-by-python.ts";
import { askingPython } from "./asking-python.ts";
import { loops } from "./loops.ts";
import { interpreter, usePython } from "./python.ts";

describe.skipIf(!interpreter)("SPADE-LLM", () => {
  const python = usePython();

  for (const kind of [embedded, prosody]) {
    describe.skipIf(!kind.available())(`on ${kind.name}`, () => {
      const team = useTeam(kind, { registration: true });
      const spade = async (kind, name, script, options) =>
        python.start(kind, await team.account(name), script, options);

      test("registers its own account, as it does by default", async () => {
        const account = { jid: "newcomer@localhost", password: "a long secret", service: team.server.service };
        const agent = await python.start("LLMAgent", account, () => "Here.", { register: true });
        expect((await (await team.start("me")).request(agent.jid, "There?")).body).toBe("Here.");
      });

      describe("asks Threadbus", () => askedByPython(team, spade));
      describe("is asked by Threadbus", () => askingPython(team, spade));
      describe("and Threadbus stop answering each other", () => loops(team, spade));
    });
  }

  test("has looked up no other machine", async () => {
    expect(await python.lookups()).toEqual([]);
  });
});
