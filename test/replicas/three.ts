import { expect } from "vitest";

export const patient = { timeout: 60_000 };

/** Three replicas of one agent, once the front gives turns to all of them. `make` starts one; the first is the front. */
export async function three(team, store, make) {
  const account = { ...(await team.account("agent")), store };
  const replicas = [];
  for (const index of [0, 1, 2]) {
    const replica = await make(account, index);
    replica.onRequest(() => `${index}`, { template: { body: "who?" } });
    replicas.push(replica);
  }
  const me = await team.start("me");
  const ask = (body, options) =>
    me.request(account.jid, body, options).then(
      (reply) => reply.body,
      (error) => error.code,
    );
  /** The replicas that are given three turns. */
  const who = async () => [...new Set(await Promise.all([1, 2, 3].map(() => ask("who?"))))].sort().join("");
  await expect.poll(who, patient).toBe("012");
  return { jid: account.jid, replicas, me, ask, who };
}
