export type StorageFault = "damaged" | "newer" | "inUse" | "full" | "readOnly" | "unavailable";

/** A fault of the data folder. Its message is for the planner, and says what to do. */
export class StorageError extends Error {
  override readonly name = "StorageError";
  readonly fault: StorageFault;

  constructor(fault: StorageFault, message: string) {
    super(message);
    this.fault = fault;
  }
}

const ELSEWHERE = "start GridFleet with --data and another folder";

export function damaged(path: string, cause: string): StorageError {
  return new StorageError("damaged", `The database ${path} is damaged: ${cause}. GridFleet will not write to it.`);
}

export function readOnly(path: string): StorageError {
  return new StorageError("readOnly", `GridFleet may not write to ${path}. Make its folder writable, or ${ELSEWHERE}.`);
}

/** Puts an error of SQLite or the file system in a planner's words. Any other error stays as it is. */
export function explainStorageError(error: unknown, path: string): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  switch (code) {
    case "SQLITE_CORRUPT":
    case "SQLITE_NOTADB":
      return damaged(path, message.replace(/^\w+: /, ""));
    case "SQLITE_BUSY":
      return new StorageError("inUse", `Another GridFleet is using ${path}. Close it, or ${ELSEWHERE}.`);
    case "SQLITE_FULL":
    case "ENOSPC":
    case "EDQUOT":
      return new StorageError("full", `The disk that holds ${path} is full. Free some space on it.`);
    case "SQLITE_READONLY":
    case "SQLITE_PERM":
    case "EROFS":
    case "EACCES":
    case "EPERM":
      return readOnly(path);
    case "SQLITE_IOERR":
      return new StorageError("unavailable", `The disk refused to read or write ${path}. It may be full or unplugged.`);
    case "SQLITE_CANTOPEN":
    case "ENOTDIR":
    case "EEXIST":
    case "ENOENT":
      return new StorageError(
        "unavailable",
        `GridFleet cannot open ${path}. Check that its folder is there and writable, or ${ELSEWHERE}.`,
      );
    default:
      return error;
  }
}
