import { expect, onTestFinished, test } from "vitest";
import { mockServer, SASL } from "../../test/mock-server.ts";
import { Agent } from "../agent.ts";

/** An agent that is online, and whose next logins meet these SASL failures. */
async function cutOff(conditions) {
  const on = {};
  const mock = await mockServer({ on });
  const [agent, errors] = [new Agent(mock.account), []];
  onTestFinished(() => agent.stop({ drainMs: 0 }));
  agent.on("error", (error) => errors.push(error));
  await agent.start();
  const left = [...conditions];
  on.auth = (_, socket) => {
    socket.write(`<failure ${SASL}><${left.shift()}/></failure>`);
    if (left.length === 0) delete on.auth;
  };
  mock.sockets[0].destroy();
  return { mock, agent, errors };
}

test("an agent whose password is refused three times in a row says so and stops, and can start again", async () => {
  const { mock, agent, errors } = await cutOff(["not-authorized", "not-authorized", "account-disabled"]);
  await expect.poll(() => [agent.status, mock.sockets.length]).toEqual(["stopped", 4]);
  expect(errors).toMatchObject([{ code: "auth_failed", message: expect.stringContaining("me@localhost") }]);
  await agent.start();
  expect(agent.status).toBe("online");
});

test("a server that refuses once, or cannot check passwords for a while, is tried until it works", async () => {
  const { mock, agent, errors } = await cutOff(["not-authorized", ...Array(3).fill("temporary-auth-failure")]);
  await expect.poll(() => [agent.status, mock.sockets.length]).toEqual(["online", 6]);
  expect(errors).toEqual([]);
});

test("a server that has no room for a session is not said to have refused the account", async () => {
  const full = "<iq type='error' id='bind'><error type='wait'><resource-constraint/></error></iq>";
  const { account } = await mockServer({ on: { iq: (_, socket) => socket.write(full) } });
  await expect(new Agent(account).start()).rejects.toMatchObject({ code: "unreachable" });
});

test("a server that cannot check passwords is not said to have refused one, and a refusal is not hidden by it", async () => {
  const failing = (condition) =>
    mockServer({ on: { auth: (_, socket) => socket.write(`<failure ${SASL}><${condition}/></failure>`) } });
  const [{ account }, strict] = [await failing("temporary-auth-failure"), await failing("not-authorized")];
  await expect(new Agent(account).start()).rejects.toMatchObject({ code: "unreachable" });
  const service = [account.service, strict.account.service];
  await expect(new Agent({ ...account, service }).start()).rejects.toMatchObject({ code: "auth_failed" });
});
