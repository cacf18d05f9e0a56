import { open } from "node:fs/promises";
import type { Database } from "sqlite3";
import { explainStorageError, StorageError } from "./storage-error.js";

export type SqlValue = string | number | null | Uint8Array;

export interface Sql {
  all<Row>(statement: string, ...values: SqlValue[]): Promise<Row[]>;
  /** Resolves to the id of the row that was last inserted. */
  run(statement: string, ...values: SqlValue[]): Promise<number>;
  /** Runs several statements. */
  script(statements: string): Promise<void>;
}

interface NativeBackup {
  step(pages: number, done: (error: Error | null, completed: boolean) => void): void;
  finish(done: () => void): void;
}

const PAGES_PER_BACKUP_STEP = 512;

/** The variable in which `gridfleet start` tells the application why it could not set sqlite3 up. */
export const SETUP_FAULT_VARIABLE = "GRIDFLEET_SQLITE_FAULT";

export const driverFault = (cause: string): StorageError =>
  new StorageError(
    "unavailable",
    `The sqlite3 module, which stores cases and runs, cannot be used. ${cause}. "gridfleet start" tries to set it up ` +
      "each time. The other commands work without it.",
  );

/** Loaded late, so that a native module that does not load is explained instead of crashing the start. */
async function loadDriver(): Promise<typeof import("sqlite3")> {
  const setupFault = process.env[SETUP_FAULT_VARIABLE];
  if (setupFault) throw driverFault(setupFault);
  try {
    return (await import("sqlite3")).default;
  } catch (error) {
    throw driverFault(`It does not load (${(error as Error).message.split("\n")[0]})`);
  }
}

const bindable = (value: SqlValue): SqlValue =>
  value instanceof Uint8Array ? Buffer.from(value.buffer, value.byteOffset, value.length) : value;

/** One SQLite connection, on which reads and transactions take turns. SQLite works off the main thread. */
export class Connection {
  readonly path: string;
  private readonly database: Database;
  private lastTurn: Promise<unknown> = Promise.resolve();
  private refusal?: StorageError;

  private constructor(path: string, database: Database) {
    this.path = path;
    this.database = database;
  }

  static async open(path: string, access: "read" | "write"): Promise<Connection> {
    const driver = await loadDriver();
    const mode = access === "read" ? driver.OPEN_READONLY : driver.OPEN_READWRITE | driver.OPEN_CREATE;
    const connection = await new Promise<Connection>((resolve, reject) => {
      const database: Database = new driver.Database(path, mode | driver.OPEN_FULLMUTEX, (error) =>
        error ? reject(explainStorageError(error, path)) : resolve(new Connection(path, database)),
      );
    });
    // On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore this.
    await connection.read((sql) => sql.script("PRAGMA fullfsync = ON"));
    return connection;
  }

  private readonly sql: Sql = {
    all: <Row>(statement: string, ...values: SqlValue[]) =>
      new Promise<Row[]>((resolve, reject) => {
        this.database.all<Row>(statement, values.map(bindable), (error, rows) =>
          error ? reject(error) : resolve(rows),
        );
      }),
    run: (statement, ...values) =>
      new Promise((resolve, reject) => {
        this.database.run(statement, values.map(bindable), function (error) {
          if (error) reject(error);
          else resolve(this.lastID);
        });
      }),
    script: (statements) =>
      new Promise((resolve, reject) => {
        this.database.exec(statements, (error) => (error ? reject(error) : resolve()));
      }),
  };

  /** Runs `work` alone, outside a transaction. */
  read<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const turn = this.lastTurn
      .then(() => work(this.sql))
      .catch((cause: unknown) => {
        const error = explainStorageError(cause, this.path);
        if (error instanceof StorageError && error.fault === "damaged") this.refuseWrites(error);
        throw error;
      });
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  /** Runs `work` in one transaction: all of it is on the disk when this resolves, and none of it when it rejects. */
  write<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    return this.read(async (sql) => {
      if (this.refusal) throw this.refusal;
      await sql.script("BEGIN EXCLUSIVE");
      try {
        const outcome = await work(sql);
        await sql.script("COMMIT");
        return outcome;
      } catch (error) {
        // After some faults, a full disk among them, SQLite has rolled back by itself.
        await sql.script("ROLLBACK").catch(() => {});
        throw error;
      }
    });
  }

  /** Why nothing can be written, if so. */
  get writeFault(): StorageError | undefined {
    return this.refusal;
  }

  refuseWrites(reason: StorageError): void {
    this.refusal = reason;
  }

  /** Copies the database a few pages a turn, so that saves go on meanwhile, and end up in the copy. */
  async copyTo(path: string, signal?: AbortSignal): Promise<void> {
    const source = this.database as Database & {
      backup(path: string, done: (error: Error | null) => void): NativeBackup;
    };
    const backup = await this.read(
      () =>
        new Promise<NativeBackup>((resolve, reject) => {
          const started = source.backup(path, (error) => (error ? reject(error) : resolve(started)));
        }),
    );
    const step = (): Promise<boolean> =>
      new Promise((resolve, reject) =>
        backup.step(PAGES_PER_BACKUP_STEP, (error, completed) => (error ? reject(error) : resolve(completed))),
      );
    try {
      while (!(await this.read(step))) signal?.throwIfAborted();
    } finally {
      await this.read(() => new Promise<void>((resolve) => backup.finish(() => resolve())));
    }
    // The copy is written by a connection of the driver's own, without `fullfsync`. Node's sync does the same.
    const copy = await open(path, "r+");
    await copy.sync().finally(() => copy.close());
  }

  close(): Promise<void> {
    return this.read(() => new Promise((resolve) => this.database.close(() => resolve())));
  }
}
