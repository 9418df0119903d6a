import { execFileSync } from "node:child_process";

/** A PostgreSQL database as plain SQL, which any client can run: without psql's commands, owners and comments. */
export function dump(url) {
  const sql = execFileSync("pg_dump", ["--inserts", "--no-owner", "--no-privileges", url], { encoding: "utf8" });
  return sql.replace(/^(--|\\(un)?restrict ).*\n/gm, "").replace(/\n{2,}/g, "\n");
}
