import { ThreadbusError } from "@threadbus/core";
import type { Client } from "pg";

/** Entry N takes the database from version N to N + 1. Append only: released entries never change. */
const MIGRATIONS = [
  `CREATE TABLE threadbus_records (
     owner text COLLATE "C", key text COLLATE "C", value text NOT NULL, expires_at bigint, PRIMARY KEY (owner, key));
   CREATE INDEX threadbus_records_by_expiry ON threadbus_records (expires_at) WHERE expires_at IS NOT NULL;

   -- A lease counts until it is deleted, which anyone may do once it has expired twice. Its fence is never used again.
   CREATE TABLE threadbus_leases (
     fence bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, owner text NOT NULL, holder text NOT NULL,
     batch bigint NOT NULL DEFAULT 0, expires_at timestamptz NOT NULL, overdue boolean NOT NULL DEFAULT false,
     UNIQUE (owner, holder));

   -- One statement, so that a client that is paused half-way holds no lock. False means that the lease is gone.
   CREATE FUNCTION threadbus_commit(
     the_fence bigint, the_batch bigint, lease interval,
     actions text[], keys text[], lines text, expiries bigint[], now_ms bigint, sweep integer
   ) RETURNS boolean LANGUAGE plpgsql AS $$
   DECLARE who text; change record;
   BEGIN
     UPDATE threadbus_leases SET batch = the_batch, expires_at = clock_timestamp() + lease, overdue = false
       WHERE fence = the_fence AND batch < the_batch RETURNING owner INTO who;
     -- A batch that is sent again, after its connection broke, is applied once.
     IF NOT FOUND THEN RETURN EXISTS (SELECT FROM threadbus_leases WHERE fence = the_fence); END IF;
     FOR change IN SELECT * FROM unnest(actions, keys, string_to_array(lines, chr(10)), expiries)
       AS c (action, key, value, expires_at)
     LOOP
       IF change.action = 'put' THEN
         INSERT INTO threadbus_records VALUES (who, change.key, change.value, change.expires_at)
           ON CONFLICT (owner, key) DO UPDATE SET value = excluded.value, expires_at = excluded.expires_at;
       ELSIF change.action = 'remove' THEN
         DELETE FROM threadbus_records WHERE owner = who AND key = change.key;
       ELSE
         DELETE FROM threadbus_records WHERE owner = who AND key >= change.key AND key < change.key || chr(1114111);
       END IF;
     END LOOP;
     IF sweep > 0 THEN
       DELETE FROM threadbus_records WHERE ctid = ANY (ARRAY(
         SELECT ctid FROM threadbus_records WHERE expires_at <= now_ms ORDER BY expires_at LIMIT sweep
         FOR UPDATE SKIP LOCKED));
     END IF;
     RETURN true;
   END $$;`,
];

/** An arbitrary number, which all Threadbus processes agree on. */
const MIGRATION_LOCK = 0x54425354;

async function versionOf(client: Client, what: string): Promise<number> {
  const { rows } = await client.query(
    "SELECT to_regclass('threadbus_version') IS NOT NULL AS present, current_setting('server_encoding') AS encoding",
  );
  if (rows[0].encoding !== "UTF8") {
    throw new ThreadbusError("store_failed", `${what} has the encoding ${rows[0].encoding}. Create it with UTF8.`);
  }
  const version = rows[0].present ? (await client.query("SELECT version FROM threadbus_version")).rows[0].version : 0;
  if (version <= MIGRATIONS.length) return version;
  const formats = `format ${version}; this release reads up to ${MIGRATIONS.length}`;
  throw new ThreadbusError("store_failed", `${what} is from a newer Threadbus (${formats}). Upgrade Threadbus.`);
}

/** Brings the tables up to date. Those of a newer release are refused untouched. */
export async function migrate(client: Client, what: string): Promise<void> {
  if ((await versionOf(client, what)) === MIGRATIONS.length) return;
  // The lock ends with the connection, should anything below fail.
  await client.query("SELECT pg_advisory_lock($1)", [MIGRATION_LOCK]);
  const pending = MIGRATIONS.slice(await versionOf(client, what));
  await client.query(
    `CREATE TABLE IF NOT EXISTS threadbus_version (version integer NOT NULL);
     ${pending.join("\n")}
     DELETE FROM threadbus_version;
     INSERT INTO threadbus_version VALUES (${MIGRATIONS.length})`,
  );
  await client.query("SELECT pg_advisory_unlock($1)", [MIGRATION_LOCK]);
}
