// A tuned @xmpp/client: a caller, with an echo in the same process or a SPADE-LLM agent in another.
import { pbkdf2Sync } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { client, xml } from "@xmpp/client";
import bitops from "sasl-scram-sha-1/lib/bitops.js";
import { drive, serve } from "../sides/serve.mjs";

bitops.Hi = (password, salt, iterations) => pbkdf2Sync(password, salt, iterations, 20, "sha1");

/** Sends all that is written in one turn of the event loop as one TLS record. */
function cork(socket) {
  const write = socket.write.bind(socket);
  socket.write = (...args) => {
    if (!socket.writableCorked) {
      socket.cork();
      process.nextTick(() => socket.uncork());
    }
    return write(...args);
  };
}

async function signIn({ jid, password, service }, onMessage) {
  const [username, domain] = jid.split("@");
  const entity = client({ service, domain, username, password, timeout: 30_000 });
  entity.on("stanza", (stanza) => stanza.name === "message" && onMessage(stanza));
  await entity.start();
  while (!entity.streamManagement.enabled) await sleep(5);
  const { socket } = entity.socket;
  if (!socket?.authorized) throw new Error("The link has no verified TLS.");
  socket.setNoDelay(true);
  cork(socket);
  await entity.send(xml("presence"));
  return entity;
}

const field = (name, value) => xml("field", { var: name, type: "text-single" }, xml("value", {}, value));

/** SPADE reads the thread from this form, and its LLM agents take only messages of this type. */
const spadeForm = (thread) =>
  xml(
    "x",
    { xmlns: "jabber:x:data", type: "form" },
    field("message_type", "llm"),
    field("_thread_node", thread),
    xml("title", {}, "spade:x:metadata"),
  );

function spadeThread(stanza) {
  const fields = stanza.getChild("x", "jabber:x:data")?.getChildren("field");
  return fields?.find(({ attrs }) => attrs.var === "_thread_node")?.getChildText("value");
}

const waiting = new Map();
let lastId = 0;
let ask;

await serve({
  async start({ caller, echo, spade }) {
    const responder =
      echo &&
      (await signIn(echo, (stanza) => {
        const { from, id } = stanza.attrs;
        responder.send(xml("message", { type: "chat", to: from, id }, xml("body", {}, stanza.getChildText("body"))));
      }));
    const to = spade ?? responder.jid.toString();
    const entity = await signIn(caller, (stanza) => {
      const id = spade ? spadeThread(stanza) : stanza.attrs.id;
      if (!waiting.has(id)) throw new Error(`Wrong answer: nobody waits for ${stanza}`);
      waiting.get(id)(stanza.getChildText("body"));
      waiting.delete(id);
    });
    ask = (body) =>
      new Promise((resolve) => {
        const id = String(++lastId);
        waiting.set(id, resolve);
        entity.send(xml("message", { type: "chat", to, id }, xml("body", {}, body), spade && spadeForm(id)));
      });
  },
  round: (load) => drive(load, ask),
});
