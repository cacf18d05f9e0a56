import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, parse } from "node:path";
import { LIMITS } from "../../solver/case/limits.js";
import { InputError } from "../../solver/case/problem.js";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has it open",
  EISDIR: "it is a folder",
};

export function requireSizeWithin(name: string, bytes: number, mostBytes: number = LIMITS.fileBytes): void {
  if (bytes > mostBytes)
    throw new InputError(
      `${name} is too large: it has ${Math.ceil(bytes / 1e6)} MB, and the limit is ${mostBytes / 1e6} MB.`,
    );
}

/** Reads a user's file, after checking its size. */
export function readInputFile(path: string, mostBytes?: number): Uint8Array {
  try {
    requireSizeWithin(path, statSync(path).size, mostBytes);
    return readFileSync(path);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? new InputError(`Cannot read ${path}: ${CAUSES[code] ?? message}.`) : error;
  }
}

/** A file's name without its folder and extension. */
export function fileStem(path: string): string {
  return parse(path).name;
}

/** Whether a name ends as a well-known kind of file does, other than JSON. */
export const isOtherFormat = (name: string): boolean =>
  /\.(?:csv|tsv|txt|xls[xmb]?|ods|zip|m|mat|html?|pdf|docx?|png)$/i.test(name);

/** The files directly in a folder, each read on demand. Undefined if the path is no folder. */
export function readInputFolder(path: string): Map<string, () => Promise<Uint8Array>> | undefined {
  if (!existsSync(path) || !statSync(path).isDirectory()) return undefined;
  return new Map(
    readdirSync(path)
      .sort()
      .map((name) => [name, async () => readInputFile(join(path, name))]),
  );
}
