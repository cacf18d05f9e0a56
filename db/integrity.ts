import { stat } from "node:fs/promises";
import type { Connection, Sql } from "./connection.js";
import { APPLICATION_ID } from "./migrations.js";
import { damaged, StorageError } from "./storage-error.js";

/** Beyond this, reading every page would hold up the first screen. Documents are then checked as they are read, and by the backup. */
const MOST_BYTES_CHECKED_AT_START = 50_000_000;

async function pragma<T>(sql: Sql, name: string): Promise<T> {
  const [row] = await sql.all<Record<string, T>>(`PRAGMA ${name}`);
  return Object.values(row)[0];
}

/** Returns the version of a sound database of ours, 0 for an empty one, and otherwise throws. It writes nothing. */
export function inspect(connection: Connection, newestVersion: number): Promise<number> {
  const { path } = connection;
  return connection.read(async (sql) => {
    const tables = await sql.all<{ name: string }>("SELECT name FROM sqlite_schema WHERE type = 'table'");
    if (tables.length === 0) return 0;
    if ((await pragma(sql, "application_id")) !== APPLICATION_ID) throw damaged(path, "it is not a GridFleet database");
    const version = await pragma<number>(sql, "user_version");
    if (version > newestVersion)
      throw new StorageError(
        "newer",
        `The database ${path} was written by a newer GridFleet (version ${version} of the database; this one reads up to ${newestVersion}). Update GridFleet to open it.`,
      );
    const isSmall = (await stat(path)).size <= MOST_BYTES_CHECKED_AT_START;
    const scopes = isSmall ? ["1"] : tables.filter(({ name }) => name !== "documents").map(({ name }) => `'${name}'`);
    for (const scope of scopes) await checkPages(sql, path, scope);
    return version;
  });
}

export async function checkPages(sql: Sql, path: string, scope = "1"): Promise<void> {
  if ((await pragma(sql, `quick_check(${scope})`)) !== "ok") throw damaged(path, "some of its pages are unreadable");
}
