import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../../solver/case/problem.js";

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EROFS: "the disk is read-only",
  EISDIR: "it is a folder",
  EEXIST: "a file of that name is in the way",
  ENOSPC: "the disk is full",
};

export function explained(path: string, error: unknown): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
  return cause ? new InputError(`Cannot write ${path}: ${cause}.`) : error;
}

/** Refuses, before any long work, an output that cannot be written or that would replace one of the inputs. */
export function requireWritable(path: string, ...inputPaths: string[]): void {
  try {
    if (!existsSync(path)) accessSync(`${dirname(path)}/`, constants.W_OK);
    else if (statSync(path).isDirectory()) throw { code: "EISDIR" };
    else if (
      statSync(path).isFile() &&
      inputPaths.some((input) => existsSync(input) && realpathSync(input) === realpathSync(path))
    )
      throw new InputError(`Cannot write ${path}: it is the input.`);
  } catch (error) {
    throw explained(path, error);
  }
}

/** Replaces a file all at once: a reader, or a crash, sees the old content or the new, never a part. */
export function writeFileAtomically(path: string, content: string | Uint8Array | Iterable<string | Uint8Array>): void {
  const parts = typeof content === "string" || content instanceof Uint8Array ? [content] : content;
  let draftPath: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must not be replaced, and a link must stay a link.
    const isStream = existing !== undefined && !existing.isFile();
    const target = existing && !isStream ? realpathSync(path) : path;
    const openedPath = isStream ? target : `${target}.${process.pid}.tmp`;
    const descriptor = openSync(openedPath, "w");
    if (!isStream) draftPath = openedPath;
    try {
      for (const part of parts) writeFileSync(descriptor, part);
      if (!isStream) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (draftPath) renameSync(draftPath, target);
  } catch (error) {
    if (draftPath) rmSync(draftPath, { force: true });
    throw explained(path, error);
  }
}
