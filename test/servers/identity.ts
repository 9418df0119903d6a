import { join } from "node:path";
import { type Identity, storedIdentity } from "../../packages/server/src/certificate.ts";
import { openStore } from "../../packages/store/src/index.ts";

/** A certificate for localhost and 127.0.0.1 that is the same each time for one folder. */
export async function identityIn(folder: string): Promise<Identity & { ca: string }> {
  const store = await openStore({ path: join(folder, "identity.db"), owner: "fixture" });
  const { cert, key, ca = "" } = await storedIdentity(store, ["localhost", "127.0.0.1"]).finally(() => store.close());
  return { cert, key, ca };
}
