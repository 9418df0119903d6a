// Stock @xmpp/client, in a process of its own because it takes an authority only from NODE_EXTRA_CA_CERTS.
// It prints the message that it sends to itself.
import { client, xml } from "@xmpp/client";

const { service, password } = JSON.parse(process.argv[2]);
const entity = client({ service, domain: "localhost", username: "ann", password, timeout: 20_000 });
entity.on("stanza", (stanza) => {
  if (!stanza.is("message")) return;
  console.log(stanza.getChildText("body"));
  entity.stop();
});
const jid = await entity.start();
await entity.send(xml("message", { to: String(jid) }, xml("body", {}, "round trip")));
