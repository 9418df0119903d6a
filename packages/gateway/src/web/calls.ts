// What a tab may ask of its desk. Nothing here takes a JID to act as: a tab reaches its own desk and no other.
import { isRecord, type JsonObject, ThreadbusError } from "@threadbus/core";
import { z } from "zod";
import type { Desk } from "../desk/desk.ts";
import type { Calls } from "../protocol.ts";

type Handler<Result> = (desk: Desk, parameters: unknown) => Result | Promise<Result>;

const id = z.string().max(3000);
const after = id.optional();
const text = z.string().max(200_000, "must be at most 200,000 characters");
const answer = z.object({
  text,
  approved: z.boolean().optional(),
  // Taken as it is, since a copy would lose a key such as `__proto__`.
  arguments: z.custom<JsonObject>(isRecord, "must be a JSON object").optional(),
  remember: z.boolean().optional(),
});

function handler<Shape extends z.ZodRawShape, Result>(
  shape: Shape,
  run: (desk: Desk, parameters: z.output<z.ZodObject<Shape>>) => Result | Promise<Result>,
): Handler<Result> {
  const schema = z.object(shape);
  return (desk, parameters) => {
    const { data, error } = schema.safeParse(parameters);
    if (data) return run(desk, data);
    const [issue] = error?.issues ?? [];
    throw new ThreadbusError(
      "invalid_input",
      `The ${String(issue?.path.at(-1) ?? "call")} is refused: ${issue?.message}.`,
    );
  };
}

function teamOf(desk: Desk): Desk["team"] {
  if (desk.operator) return desk.team;
  throw new ThreadbusError("forbidden", `${desk.jid} is not among the console's operators.`);
}

const HANDLERS: { [Name in keyof Calls]: Handler<ReturnType<Calls[Name]>> } = {
  ping: () => undefined,
  setAway: handler({ away: z.boolean() }, (desk, { away }) => desk.setAway(away)),
  answer: handler({ id, answer }, ({ inbox }, given) => inbox.answer(given.id, given.answer)),
  history: handler({ after }, ({ inbox }, page) => inbox.history(page.after)),
  say: handler({ agent: id, chat: id.optional(), text: text.regex(/\S/, "must not be blank") }, ({ chats }, given) =>
    chats.say(given.agent, given.chat, given.text),
  ),
  exchanges: handler({ chat: id, after }, ({ chats }, page) => chats.exchanges(page.chat, page.after)),
  stop: handler({ chat: id }, ({ chats }, { chat }) => chats.stop(chat)),
  removeChat: handler({ chat: id }, ({ chats }, { chat }) => chats.remove(chat)),
  forget: handler({ agent: id, id }, ({ chats }, entry) => chats.forget(entry.agent, entry.id)),
  team: (desk) => teamOf(desk).members(),
  timeline: handler({ trace: id.min(1) }, (desk, { trace }) => teamOf(desk).timeline(trace)),
};

export async function perform(desk: Desk, name: unknown, parameters: unknown): Promise<unknown> {
  if (typeof name === "string" && Object.hasOwn(HANDLERS, name)) return HANDLERS[name as keyof Calls](desk, parameters);
  throw new ThreadbusError("invalid_input", "The gateway knows no such call. Reload the page.");
}
