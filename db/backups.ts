import { existsSync } from "node:fs";
import { copyFile, mkdir, readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../solver/case/problem.js";
import { Connection } from "./connection.js";
import { getDocument } from "./documents.js";
import { checkPages } from "./integrity.js";
import { damaged, explainStorageError, StorageError } from "./storage-error.js";

export interface Backup {
  name: string;
  madeAt: number;
  bytes: number;
}

const BACKUPS_KEPT = 3;
const BACKUP_NAME = /^gridfleet-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d\.\d{3}Z)\.sqlite$/;

const folderOf = (databasePath: string): string => join(dirname(databasePath), "backups");
const stamp = (): string => new Date().toISOString().replaceAll(":", "-");

/** Newest first. */
export async function listBackups(databasePath: string): Promise<Backup[]> {
  const folder = folderOf(databasePath);
  const names = (await readdir(folder).catch(() => [])).filter((name) => BACKUP_NAME.test(name));
  const describe = async (name: string): Promise<Backup> => ({
    name,
    madeAt: Date.parse(name.replace(BACKUP_NAME, "$1:$2:$3")),
    bytes: (await stat(join(folder, name))).size,
  });
  return Promise.all(names.sort().reverse().map(describe));
}

async function verify(path: string, signal?: AbortSignal): Promise<void> {
  const copy = await Connection.open(path, "read");
  try {
    await copy.read(async (sql) => {
      await checkPages(sql, path);
      for (const { digest } of await sql.all<{ digest: string }>("SELECT digest FROM documents")) {
        signal?.throwIfAborted();
        await getDocument(sql, digest);
      }
    });
  } finally {
    await copy.close();
  }
}

/** Only a copy that was checked in full becomes a backup, so damage never pushes out a good one. */
export async function makeBackup(connection: Connection, signal?: AbortSignal): Promise<void> {
  const folder = folderOf(connection.path);
  const unfinished = join(folder, "unfinished.tmp");
  const discard = (): Promise<unknown> =>
    Promise.allSettled([unfinished, `${unfinished}-journal`].map((path) => rm(path, { force: true })));
  try {
    await mkdir(folder, { recursive: true });
    await discard();
    await connection.copyTo(unfinished, signal);
    await verify(unfinished, signal);
    await rename(unfinished, join(folder, `gridfleet-${stamp()}.sqlite`));
    for (const { name } of (await listBackups(connection.path)).slice(BACKUPS_KEPT)) await rm(join(folder, name));
  } catch (error) {
    await discard();
    if (!(error instanceof StorageError && error.fault === "damaged")) throw explainStorageError(error, folder);
    const fault = damaged(connection.path, "its copy did not pass the backup's check");
    connection.refuseWrites(fault);
    throw fault;
  }
}

/**
 * Puts a backup, or nothing, in the place of a closed database. The old file is kept beside it
 * under the name that is returned.
 */
export async function replaceDatabase(databasePath: string, backupName?: string): Promise<string> {
  const incoming = `${databasePath}.incoming`;
  const asidePath = join(dirname(databasePath), `set-aside-${stamp()}.sqlite`);
  if (backupName !== undefined && !(await listBackups(databasePath)).some(({ name }) => name === backupName))
    throw new InputError(`There is no backup named ${backupName}.`);
  try {
    if (backupName !== undefined) {
      await verify(join(folderOf(databasePath), backupName));
      await copyFile(join(folderOf(databasePath), backupName), incoming);
    }
    for (const suffix of ["", "-journal"])
      if (existsSync(databasePath + suffix)) await rename(databasePath + suffix, asidePath + suffix);
    if (backupName !== undefined) await rename(incoming, databasePath);
    return asidePath;
  } catch (error) {
    await rm(incoming, { force: true }).catch(() => {});
    throw explainStorageError(error, databasePath);
  }
}
