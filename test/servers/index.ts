// Three real XMPP servers behind one interface, so that a suite can run the same tests on each.
import { ejabberd } from "./ejabberd.ts";
import { embedded } from "./embedded.ts";
import { prosody } from "./prosody.ts";

export type { RunningServer, TestServer } from "./fixture.ts";
export { ejabberd, embedded, prosody };
