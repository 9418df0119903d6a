// Ways to break the product from outside, in a worker's own process, to show that the suite notices.
import { Calls } from "../../packages/bus/src/delivery/calls.ts";
import { Inbox } from "../../packages/bus/src/delivery/inbox.ts";

function disable(prototype: object, method: string): void {
  if (!Object.hasOwn(prototype, method)) throw new Error(`There is no method ${method} to switch off.`);
  Object.assign(prototype, { [method]: async () => undefined });
}

export const mutations = {
  deduplication: () => disable(Inbox.prototype, "recall"),
  probing: () => disable(Calls.prototype, "probe"),
};

export type Mutation = keyof typeof mutations;
