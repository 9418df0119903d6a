// What agents ask each other about themselves: a description for anyone allowed, and a report for operators.
import { isRecord, parseJid, parseJson, ThreadbusError } from "@threadbus/core";
import type { Element } from "@xmpp/xml";
import type { Span } from "./activity.ts";
import type { Queries } from "./link/queries.ts";
import { element, legalJson, legalText, type Markup } from "./link/stanza.ts";
import type { Settings } from "./settings.ts";
import { NAMESPACE } from "./wire/envelope.ts";

const DISCO = "http://jabber.org/protocol/disco#info";
const FORMS = "jabber:x:data";
const REPORT = `${NAMESPACE}:report`;

/** What an agent says it is for. */
export interface Profile {
  description: string;
  skills: string[];
}

/** An agent's state, as given to its operators. */
export interface AgentReport extends Profile {
  jid: string;
  behaviours: { name: string; state: string; waiting: number }[];
  /** Turns that work, that wait for a person or an agent, and that wait to start. */
  load: { running: number; waiting: number; queued: number };
  /** Since the process started. */
  tokens: { input: number; output: number };
  /** The spans of the trace that was asked for, or else the newest turns. */
  spans: Span[];
}

export function publish(
  queries: Queries,
  settings: Settings,
  report: (trace: string | undefined) => AgentReport,
): void {
  queries.handle(DISCO, (_, from) => disco(settings.allows(parseJid(from).bare) ? settings.profile : undefined));
  queries.handle(REPORT, (query, from) =>
    settings.isOperator?.(parseJid(from).bare)
      ? element("report", { xmlns: REPORT }, legalJson(report(query.attrs.trace)))
      : "forbidden",
  );
}

/** XEP-0030, with the profile as extended information (XEP-0128). */
function disco(profile: Profile | undefined): Markup {
  const field = (name: string, type: string, values: string[]): Markup =>
    element("field", { var: name, type }, ...values.map((value) => element("value", {}, legalText(value))));
  return element(
    "query",
    { xmlns: DISCO },
    element("identity", { category: "client", type: "bot" }),
    ...[DISCO, "urn:xmpp:ping", NAMESPACE].map((name) => element("feature", { var: name })),
    profile &&
      element(
        "x",
        { xmlns: FORMS, type: "result" },
        field("FORM_TYPE", "hidden", [NAMESPACE]),
        field("description", "text-single", [profile.description]),
        field("skills", "list-multi", profile.skills),
      ),
  );
}

export async function fetchProfile(queries: Queries, to: string): Promise<Profile> {
  const answer = await queries.ask("get", element("query", { xmlns: DISCO }), to);
  const forms = answer.getChild("query", DISCO)?.getChildren("x", FORMS) ?? [];
  const values = (form: Element | undefined, name: string): string[] =>
    (form?.getChildByAttr("var", name)?.getChildren("value") ?? []).map((value) => value.text());
  const form = forms.find((candidate) => values(candidate, "FORM_TYPE")[0] === NAMESPACE);
  return boundedProfile({ description: values(form, "description").join("\n"), skills: values(form, "skills") });
}

export function boundedProfile({ description = "", skills = [] }: Partial<Profile>): Profile {
  return { description: description.slice(0, 2000), skills: skills.slice(0, 50).map((skill) => skill.slice(0, 100)) };
}

export async function fetchReport(queries: Queries, to: string, trace: string | undefined): Promise<AgentReport> {
  const answer = await queries.ask("get", element("report", { xmlns: REPORT, trace: trace && legalText(trace) }), to);
  const report: unknown = parseJson(answer.getChildText("report", REPORT) ?? "");
  if (isRecord(report) && Array.isArray(report.spans) && Array.isArray(report.behaviours))
    return report as unknown as AgentReport;
  throw new ThreadbusError("invalid_output", `${to} gave no readable report. Check that it is a Threadbus agent.`);
}
