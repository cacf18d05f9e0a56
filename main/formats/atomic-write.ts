import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { InputError } from "../../solver/case/problem.js";

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "permission is denied",
  EPERM: "permission is denied, or another program has it open",
  EROFS: "the disk is read-only",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
};

/** Replaces a file all at once: a reader, or a crash, sees the old content or the new, never a part. */
export function writeFileAtomically(path: string, content: string | Uint8Array | Iterable<string | Uint8Array>): void {
  const draftPath = `${path}.${process.pid}.tmp`;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(draftPath, "w");
    for (const part of typeof content === "string" || content instanceof Uint8Array ? [content] : content)
      writeFileSync(descriptor, part);
    fsyncSync(descriptor);
    closeSync(descriptor);
    renameSync(draftPath, path);
  } catch (error) {
    if (descriptor !== undefined) rmSync(draftPath, { force: true });
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
    throw cause ? new InputError(`Cannot write ${path}: ${cause}.`) : error;
  }
}
