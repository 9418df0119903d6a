// Python's SPADE carries metadata and the thread in a data form (XEP-0004) that it recognises by its title.
import type { Element } from "@xmpp/xml";
import { element, legalText, type Markup } from "../link/stanza.ts";

const FORMS = "jabber:x:data";
const TITLE = "spade:x:metadata";
const THREAD = "_thread_node";

export interface Form {
  metadata: Record<string, string>;
  thread: string | undefined;
}

export function writeForm({ metadata, thread }: Form): Markup | undefined {
  const entries = Object.entries(thread === undefined ? metadata : { ...metadata, [THREAD]: thread });
  // SPADE loses a whole message over a field without a name.
  const fields = entries
    .filter(([key]) => key !== "")
    .map(([key, value]) =>
      element("field", { type: "text-single", var: legalText(key) }, element("value", {}, legalText(value))),
    );
  if (fields.length === 0) return undefined;
  // Joined, because there may be more fields than a call takes arguments.
  const joined = { xml: fields.map((field) => field.xml).join("") };
  return element("x", { xmlns: FORMS, type: "form" }, joined, element("title", {}, TITLE));
}

export function readForm(message: Element): Form | undefined {
  const forms = message.getChildren("x", FORMS).filter((form) => form.getChildText("title") === TITLE);
  if (forms.length === 0) return undefined;
  const fields = forms.flatMap((form) => form.getChildren("field")).filter((field) => field.attrs.var);
  const entries = fields.map((field): [string, string] => [field.attrs.var, field.getChildText("value") ?? ""]);
  const { [THREAD]: thread, ...metadata } = Object.fromEntries(entries);
  return { metadata, thread: thread || undefined };
}
