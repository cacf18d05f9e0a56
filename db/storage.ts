import { access, constants, mkdir, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { listBackups, makeBackup } from "./backups.js";
import { Bin } from "./bin.js";
import { CaseStore } from "./cases.js";
import { Connection } from "./connection.js";
import { inspect } from "./integrity.js";
import { MIGRATIONS, migrate, standInForMigrations } from "./migrations.js";
import { PreferenceStore } from "./preferences.js";
import { RunStore } from "./runs.js";
import { damaged, explainStorageError, readOnly, StorageError } from "./storage-error.js";
import { StudyStore } from "./studies.js";

export const databasePath = (dataFolder: string): string => join(dataFolder, "gridfleet.sqlite");

/**
 * The lock is held from the first transaction until the process ends, however it ends, which keeps a
 * second instance out. A rollback journal keeps the data in one file, and writes a large result once.
 */
const SESSION = `PRAGMA locking_mode = EXCLUSIVE; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;
  PRAGMA journal_size_limit = 0; PRAGMA temp_store = MEMORY`;

const canWrite = (path: string): Promise<boolean> =>
  access(path, constants.W_OK).then(
    () => true,
    () => false,
  );

/** An older database that cannot be upgraded for want of room or rights is opened for reading. */
async function upgrade(connection: Connection, version: number, migrations: readonly string[]): Promise<void> {
  try {
    if (connection.writeFault) throw connection.writeFault;
    await makeBackup(connection);
    await migrate(connection, version, migrations);
  } catch (cause) {
    const error = explainStorageError(cause, connection.path);
    if (!(error instanceof StorageError && (error.fault === "readOnly" || error.fault === "full"))) throw error;
    connection.refuseWrites(error);
    await standInForMigrations(connection, version, migrations);
  }
}

async function connect(path: string, migrations: readonly string[]): Promise<Connection> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const file = await stat(path).catch(() => undefined);
  const isWritable = (await canWrite(dirname(path))) && (!file || (await canWrite(path)));
  if (!file && !isWritable) throw readOnly(path);
  // SQLite takes a file of under two bytes for a new database, and would write over it.
  if (file && file.size < 2 && (file.size > 0 || (await listBackups(path)).length > 0))
    throw damaged(path, "it is empty");
  const connection = await Connection.open(path, isWritable ? "write" : "read");
  try {
    if (isWritable) await connection.read((sql) => sql.script(SESSION));
    else connection.refuseWrites(readOnly(path));
    const version = await inspect(connection, migrations.length);
    if (version === 0 && isWritable) await connection.read((sql) => sql.script("PRAGMA auto_vacuum = INCREMENTAL"));
    if (version === 0) await migrate(connection, version, migrations);
    else if (version < migrations.length) await upgrade(connection, version, migrations);
    else if (isWritable) await connection.write(async () => {});
    return connection;
  } catch (error) {
    await connection.close();
    throw error;
  }
}

/** The open database of a data folder. */
export class Storage {
  readonly cases: CaseStore;
  readonly runs: RunStore;
  readonly studies: StudyStore;
  readonly bin: Bin;
  readonly preferences: PreferenceStore;
  private readonly connection: Connection;
  private readonly closing = new AbortController();
  private backingUp?: Promise<void>;

  private constructor(connection: Connection) {
    this.connection = connection;
    this.cases = new CaseStore(connection);
    this.runs = new RunStore(connection);
    this.studies = new StudyStore(connection);
    this.bin = new Bin(connection);
    this.preferences = new PreferenceStore(connection);
  }

  /** Throws a `StorageError`, with the file as it was, if the database is damaged, newer, in use or out of reach. */
  static async open(dataFolder: string, migrations: readonly string[] = MIGRATIONS): Promise<Storage> {
    const path = databasePath(dataFolder);
    try {
      return new Storage(await connect(path, migrations));
    } catch (error) {
      throw explainStorageError(error, path);
    }
  }

  /** Why the database can only be read, if so. */
  get writeFault(): StorageError | undefined {
    return this.connection.writeFault;
  }

  backUp(): Promise<void> {
    this.backingUp ??= makeBackup(this.connection, this.closing.signal).finally(() => {
      this.backingUp = undefined;
    });
    return this.backingUp;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.backingUp?.catch(() => {});
    await this.connection.close();
  }
}
