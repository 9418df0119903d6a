// A stream from TLS to a proven name: SASL (RFC 6120, section 6) and in-band registration (XEP-0077).
import type { Logger } from "@threadbus/core";
import { tryAccountName } from "./accounts.ts";
import { isUsablePassword } from "./credentials.ts";
import type { Limits } from "./limits.ts";
import { NS, StreamError } from "./protocol.ts";
import { type Mechanism, mechanismsFor, type Realm, type SaslStep } from "./sasl.ts";
import { errorFor, resultFor } from "./stanza.ts";
import type { Transport } from "./transport.ts";
import { childOf, type Element, tag, textOf } from "./xml.ts";

const BASE64 = /^(?:=|(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?)$/;

export interface LoginOptions extends Realm {
  registration: boolean;
  limits: Limits;
  logger: Logger;
}

function saslElement(name: string, data: string): string {
  return tag(name, { xmlns: NS.sasl }, Buffer.from(data).toString("base64"));
}

export class Login {
  readonly #options: LoginOptions;
  readonly #transport: Transport;
  readonly #write: (xml: string) => void;
  #exchange: Mechanism | undefined;
  #failures = 0;
  #registrations = 0;

  constructor(options: LoginOptions, transport: Transport, write: (xml: string) => void) {
    this.#options = options;
    this.#transport = transport;
    this.#write = write;
  }

  features(): string {
    if (this.#transport.startTls) return tag("starttls", { xmlns: NS.tls }, tag("required"));
    const names = [...mechanismsFor(this.#options, this.#transport.encrypted).keys()];
    const mechanisms = tag("mechanisms", { xmlns: NS.sasl }, names.map((name) => tag("mechanism", {}, name)).join(""));
    return mechanisms + (this.#mayRegister() ? tag("register", { xmlns: NS.registerFeature }) : "");
  }

  /** Answers one element. Gives the account's name once the client has proven it. */
  async handle(element: Element): Promise<string | undefined> {
    if (element.namespace === NS.sasl) return this.#answer(await this.#step(element));
    if (this.#transport.startTls) throw new StreamError("policy-violation", "This server requires STARTTLS.");
    const query = element.name === "iq" ? element.children[0] : undefined;
    if (query?.namespace !== NS.register) throw new StreamError("not-authorized", "Log in before sending stanzas.");
    this.#write(await this.#register(element, query));
    return undefined;
  }

  async #step(element: Element): Promise<SaslStep> {
    let exchange = this.#exchange;
    if (this.#transport.startTls) return { failure: "encryption-required" };
    if (element.name === "abort") return { failure: "aborted" };
    if (element.name === "auth") {
      const { mechanism = "" } = element.attributes;
      exchange = mechanismsFor(this.#options, this.#transport.encrypted).get(mechanism);
      if (!exchange) return { failure: mechanism === "PLAIN" ? "encryption-required" : "invalid-mechanism" };
      if (element.content === "") return { challenge: "", next: exchange };
    } else if (element.name !== "response" || !exchange) return { failure: "malformed-request" };
    const data = textOf(element).trim();
    return BASE64.test(data) ? exchange(Buffer.from(data, "base64").toString()) : { failure: "incorrect-encoding" };
  }

  #answer(step: SaslStep): string | undefined {
    this.#exchange = "next" in step ? step.next : undefined;
    if ("name" in step) {
      this.#write(saslElement("success", step.proof));
      return step.name;
    }
    if ("challenge" in step) this.#write(saslElement("challenge", step.challenge));
    else {
      this.#write(tag("failure", { xmlns: NS.sasl }, tag(step.failure)));
      this.#options.logger.info({ address: this.#transport.address, reason: step.failure }, "A login failed");
      if (++this.#failures >= this.#options.limits.loginAttempts) {
        throw new StreamError("policy-violation", "Too many logins have failed.");
      }
    }
    return undefined;
  }

  #mayRegister(): boolean {
    return this.#options.registration && !this.#transport.crossSite;
  }

  async #register(iq: Element, query: Element): Promise<string> {
    const { accounts, limits, logger } = this.#options;
    if (!this.#mayRegister()) return errorFor(iq, "service-unavailable", "Registration is closed.");
    if (iq.attributes.type === "get") {
      const instructions = tag("instructions", {}, "Choose a username and a password.");
      return resultFor(iq, tag("query", { xmlns: NS.register }, instructions + tag("username") + tag("password")));
    }
    if (iq.attributes.type !== "set") return errorFor(iq, "bad-request");
    if (++this.#registrations > limits.loginAttempts) {
      throw new StreamError("policy-violation", "Too many registrations were tried.");
    }
    const name = tryAccountName(textOf(childOf(query, "username")));
    const password = textOf(childOf(query, "password"));
    if (!name || !isUsablePassword(password)) return errorFor(iq, "not-acceptable", "Give a username and a password.");
    const outcome = await accounts.add(name, password, limits.accounts);
    if (outcome === "taken") return errorFor(iq, "conflict", "The username is taken.");
    if (outcome === "full") return errorFor(iq, "resource-constraint", "This server has its limit of accounts.");
    logger.info({ account: name, address: this.#transport.address }, "An account was registered");
    return resultFor(iq);
  }
}
