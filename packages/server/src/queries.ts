// The requests that the server answers itself, for its domain or on behalf of an account (RFC 6120, section 10.5).
import { type Jid, tryParseJid } from "@threadbus/core";
import type { Presence } from "./presence.ts";
import { NS, type StanzaCondition } from "./protocol.ts";
import type { Rosters } from "./roster.ts";
import { errorFor, resultFor, type Session } from "./stanza.ts";
import type { Subscriptions } from "./subscriptions.ts";
import { type Element, tag, textOf } from "./xml.ts";

const LONGEST_ROSTER_ITEM = 4096;

export interface QueryContext {
  rosters: Rosters;
  subscriptions: Subscriptions;
  presence: Presence;
}

function describe(identity: Record<string, string>, features: string[]): string {
  const offered = [NS.discoInfo, NS.discoItems, NS.ping, ...features].map((name) => tag("feature", { var: name }));
  return tag("query", { xmlns: NS.discoInfo }, tag("identity", identity) + offered.join(""));
}

const SERVER_INFO = describe({ category: "server", type: "im", name: "Threadbus" }, [NS.roster, "msgoffline"]);
const ACCOUNT_INFO = describe({ category: "account", type: "registered" }, []);

/** The answer to an iq of the type get or set that is addressed to the domain or to a bare JID. */
export function answerQuery(context: QueryContext, session: Session, iq: Element, to: Jid): string | Promise<string> {
  const [query, extra] = iq.children;
  if (!query || extra) return errorFor(iq, "bad-request", "A request holds exactly one element.");
  const account = session.jid.bare;
  if (query.namespace === NS.roster && to.local && to.bare !== account) return errorFor(iq, "forbidden");
  // A stranger gets the same answer whether or not the account exists.
  if (to.local && !context.presence.maySee(account, to.bare)) return errorFor(iq, "service-unavailable");
  switch (`${iq.attributes.type} ${query.namespace}`) {
    case `get ${NS.ping}`:
    case `set ${NS.session}`:
      return resultFor(iq);
    case `get ${NS.discoInfo}`:
      if (query.attributes.node) return errorFor(iq, "item-not-found");
      return resultFor(iq, to.local ? ACCOUNT_INFO : SERVER_INFO);
    case `get ${NS.discoItems}`:
      if (query.attributes.node) return errorFor(iq, "item-not-found");
      return resultFor(iq, tag("query", { xmlns: NS.discoItems }));
    case `get ${NS.roster}`:
      session.interested = true;
      return resultFor(iq, context.rosters.query(account));
    case `set ${NS.roster}`: {
      const refusal = editRoster(context, account, query);
      return refusal ? errorFor(iq, refusal) : context.rosters.save().then(() => resultFor(iq));
    }
    case `set ${NS.bind}`:
      return errorFor(iq, "not-allowed", "A stream binds one resource.");
    default:
      return errorFor(iq, "service-unavailable");
  }
}

/** Applies a roster set, or says why not (RFC 6121, sections 2.3 to 2.5). */
function editRoster(context: QueryContext, account: string, query: Element): StanzaCondition | undefined {
  const { rosters, subscriptions } = context;
  const [item, extra] = query.children;
  if (item?.name !== "item" || extra) return "bad-request";
  const jid = tryParseJid(item.attributes.jid ?? "");
  if (!jid || jid.resource) return jid ? "bad-request" : "jid-malformed";
  if (item.attributes.subscription === "remove") {
    if (!rosters.get(account, jid.bare).listed) return "item-not-found";
    subscriptions.remove(account, jid.bare);
    return undefined;
  }
  const groups = item.children.filter(({ name }) => name === "group").map(textOf);
  if (new Set(groups).size < groups.length) return "bad-request";
  if (groups.includes("") || query.content.length > LONGEST_ROSTER_ITEM) return "not-acceptable";
  if (!rosters.hasRoom(account, jid.bare)) return "resource-constraint";
  rosters.update(account, jid.bare, { listed: true, name: item.attributes.name || undefined, groups }, true);
  return undefined;
}
