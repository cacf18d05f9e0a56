import { listBackups, replaceDatabase } from "../../db/backups.js";
import { databasePath, Storage } from "../../db/storage.js";
import { StorageError } from "../../db/storage-error.js";
import { HOUR_MS } from "../../solver/case/hour-labels.js";
import type { SolverService } from "../workers/solver-service.js";
import type { WorkbenchEvent } from "./protocol.js";
import { RunQueue } from "./run-queue.js";

const FIRST_UPKEEP_MS = 20_000;
const BACKUP_EVERY_MS = 24 * HOUR_MS;
const DELETED_KEPT_MS = 30 * 24 * HOUR_MS;

/** The data folder as the application holds it: open, with its queue and upkeep, or closed for a reason. */
export class Workspace {
  readonly dataFolder: string;
  private readonly solvers: SolverService;
  private readonly emit: (event: WorkbenchEvent) => void;
  private opened?: { storage: Storage; queue: RunQueue };
  private closedBy = new StorageError("unavailable", "The database is closed.");
  private upkeepTimer?: NodeJS.Timeout;

  constructor(dataFolder: string, solvers: SolverService, emit: (event: WorkbenchEvent) => void) {
    this.dataFolder = dataFolder;
    this.solvers = solvers;
    this.emit = emit;
  }

  /** Why the database is not open, if it is not. */
  get fault(): StorageError | undefined {
    return this.opened ? undefined : this.closedBy;
  }

  get storage(): Storage {
    if (!this.opened) throw this.closedBy;
    return this.opened.storage;
  }

  get queue(): RunQueue {
    if (!this.opened) throw this.closedBy;
    return this.opened.queue;
  }

  async open(): Promise<void> {
    await this.close();
    try {
      const storage = await Storage.open(this.dataFolder);
      this.opened = { storage, queue: new RunQueue(storage.runs, this.solvers, this.emit) };
      this.scheduleUpkeep(FIRST_UPKEEP_MS);
    } catch (error) {
      this.closedBy = error instanceof StorageError ? error : new StorageError("unavailable", (error as Error).message);
    }
  }

  /** Opens a backup, or an empty database, and returns where the old one was set aside. */
  async replace(backupName?: string): Promise<string> {
    if (this.fault?.fault === "inUse") throw this.fault;
    await this.close();
    try {
      return await replaceDatabase(databasePath(this.dataFolder), backupName);
    } finally {
      await this.open();
    }
  }

  /** Purges what was deleted long ago, and makes the daily backup if there is anything to keep. */
  async upkeep(now = Date.now()): Promise<void> {
    const { storage } = this;
    if (storage.writeFault) return;
    await storage.bin.purge(now - DELETED_KEPT_MS);
    const [newest] = await listBackups(databasePath(this.dataFolder));
    if (newest && now - newest.madeAt < BACKUP_EVERY_MS) return;
    if ((await storage.cases.list()).length > 0) await storage.backUp();
  }

  private scheduleUpkeep(delayMs: number): void {
    this.upkeepTimer = setTimeout(() => {
      this.scheduleUpkeep(HOUR_MS);
      this.upkeep().catch((error: Error) => {
        if (this.opened) this.emit({ kind: "warning", text: `The daily backup failed. ${error.message}` });
      });
    }, delayMs).unref();
  }

  async close(): Promise<void> {
    const { opened } = this;
    clearTimeout(this.upkeepTimer);
    this.opened = undefined;
    await opened?.queue.close();
    await opened?.storage.close();
  }
}
