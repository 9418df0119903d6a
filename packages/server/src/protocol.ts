// The namespaces and errors of XMPP (RFC 6120).

export const NS = {
  client: "jabber:client",
  stream: "http://etherx.jabber.org/streams",
  framing: "urn:ietf:params:xml:ns:xmpp-framing",
  streamErrors: "urn:ietf:params:xml:ns:xmpp-streams",
  stanzaErrors: "urn:ietf:params:xml:ns:xmpp-stanzas",
  tls: "urn:ietf:params:xml:ns:xmpp-tls",
  sasl: "urn:ietf:params:xml:ns:xmpp-sasl",
  bind: "urn:ietf:params:xml:ns:xmpp-bind",
  session: "urn:ietf:params:xml:ns:xmpp-session",
  acks: "urn:xmpp:sm:3",
  ping: "urn:xmpp:ping",
  delay: "urn:xmpp:delay",
  roster: "jabber:iq:roster",
  register: "jabber:iq:register",
  registerFeature: "http://jabber.org/features/iq-register",
  discoInfo: "http://jabber.org/protocol/disco#info",
  discoItems: "http://jabber.org/protocol/disco#items",
} as const;

/** RFC 6120, section 4.9.3. */
export type StreamCondition =
  | "bad-format"
  | "bad-namespace-prefix"
  | "conflict"
  | "connection-timeout"
  | "host-unknown"
  | "internal-server-error"
  | "invalid-namespace"
  | "not-authorized"
  | "not-well-formed"
  | "policy-violation"
  | "resource-constraint"
  | "restricted-xml"
  | "system-shutdown"
  | "undefined-condition"
  | "unsupported-encoding"
  | "unsupported-stanza-type"
  | "unsupported-version";

/** Ends the stream. The client is told the condition and the message. */
export class StreamError extends Error {
  readonly condition: StreamCondition;

  constructor(condition: StreamCondition, message: string) {
    super(message);
    this.condition = condition;
  }
}

/** The conditions of RFC 6120, section 8.3.3, each with what the sender should do about it. */
export const STANZA_CONDITIONS = {
  "bad-request": "modify",
  conflict: "cancel",
  forbidden: "auth",
  "item-not-found": "cancel",
  "jid-malformed": "modify",
  "not-acceptable": "modify",
  "not-allowed": "cancel",
  "remote-server-not-found": "cancel",
  "resource-constraint": "wait",
  "service-unavailable": "cancel",
} as const;

export type StanzaCondition = keyof typeof STANZA_CONDITIONS;
