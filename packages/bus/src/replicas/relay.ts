// A member sends nothing to the outside itself. The front does it, so that it alone matches and stores answers.
import { codeOf, deriveId, type JsonObject, ThreadbusError } from "@threadbus/core";
import { unwrap } from "../delivery/call.ts";
import type { Inbox } from "../delivery/inbox.ts";
import type { Job } from "../delivery/job.ts";
import { type Order, type OrderParts, openCall, postInform } from "../delivery/orders.ts";
import type { Relay } from "../delivery/sending.ts";
import type { Message } from "../message.ts";
import { bare, type Content } from "../wire/envelope.ts";

/** Starts the id of a member's request to the front. */
export const RELAYED = "relay.";
/** A turn that resumes after its order has expired must still reach the front, which may hold a timely answer. */
const GRACE_MS = 5000;

/** The member's side. `front` is a full JID. */
export function relayTo(front: string, self: string): Relay {
  return {
    wrap(order) {
      const { body, ...envelope } = order.envelope;
      const { kind, id, deadline, stream } = envelope;
      const data = { ...order, envelope } as unknown as JsonObject;
      // The same on every member, so that a turn that has moved waits for the same answer.
      const wrapper = bare("request", RELAYED + deriveId(kind, order.peer, id), front, { body, data, stream });
      return {
        ...order,
        envelope: { ...wrapper, deadline: Math.max(deadline, order.parent ? Date.now() + GRACE_MS : 0) },
        peer: self,
        question: undefined,
      };
    },
    unwrap: ({ body, data }) => ({ ...(data as unknown as Message), body }),
  };
}

/** The front's side: carries out the order in a member's request, and answers with its outcome. */
export async function carryOut(job: Job, parts: OrderParts, inbox: Inbox): Promise<void> {
  const given = job.message.data as unknown as Order;
  const order = { ...given, envelope: { ...given.envelope, body: job.message.body } };
  try {
    await job.finish(
      await (order.envelope.kind === "inform" ? inform(job, order, parts) : ask(job, order, parts, inbox)),
    );
  } catch (error) {
    if (!(error instanceof ThreadbusError)) throw error;
    await job.finish(error);
  }
}

async function inform(job: Job, order: Order, parts: OrderParts): Promise<undefined> {
  if (await job.begin(false)) await postInform(parts, order);
  return undefined;
}

async function ask(job: Job, order: Order, parts: OrderParts, inbox: Inbox): Promise<Content | undefined> {
  const { calls, outbox } = parts;
  const { peer, envelope, parent } = order;
  const open = calls.find(peer, envelope.id);
  const earlier = open ? undefined : await calls.recall(peer, envelope.id);
  if (job.closed) return undefined;
  if (parent && !inbox.isOpen(parent))
    throw new ThreadbusError("cancelled", "The turn that made the request has ended.");
  const wait = async () => {
    const call = open ?? openCall(parts, { ...order, repeatableUntil: order.repeatableUntil ?? envelope.deadline });
    call.listeners.push(({ text, progress, attempt }) => {
      outbox.signal(bare("delta", job.message.id, job.replyTo, { body: text, data: progress, attempt }));
    });
    job.signal.addEventListener("abort", () => {
      if (codeOf(job.signal.reason) === "cancelled")
        void calls.cancel(call, { code: "cancelled", text: "The request was cancelled." });
    });
    return call.outcome.promise;
  };
  const { body, ...rest } = unwrap(earlier ?? (await wait()));
  return { body, metadata: {}, data: rest as unknown as JsonObject };
}
