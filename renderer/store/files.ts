import type { FileData } from "../../main/workbench/protocol.js";
import { LIMITS } from "../../solver/case/limits.js";
import type { Bytes } from "../../solver/case/packed.js";
import { InputError } from "../../solver/case/problem.js";
import { api } from "./client.js";
import { toast } from "./toasts.js";
import { isDesktop } from "./transport.js";

export interface PickOptions {
  title: string;
  /** Without the dot. */
  extensions: string[];
  multiple?: boolean;
}

const DOWNLOAD_KEPT_MS = 60_000;

/** Reads a file that was picked in a browser or dropped on the window. */
export async function readBrowserFile(file: File): Promise<FileData> {
  if (file.size > LIMITS.fileBytes)
    throw new InputError(`${file.name} is too large: the limit is ${LIMITS.fileBytes / 1e6} MB.`);
  const content = await file.arrayBuffer().catch(() => {
    throw new InputError(`Cannot read ${file.name}. Is it a folder, or locked by another program?`);
  });
  return { name: file.name, bytes: new Uint8Array(content) };
}

/** Resolves to no files if the planner cancels. */
export async function pickFiles(options: PickOptions): Promise<FileData[]> {
  if (isDesktop) return api("desktop.pickFiles", options);
  const accept = options.extensions.map((extension) => `.${extension}`).join(",");
  const input = Object.assign(document.createElement("input"), { type: "file", accept, multiple: options.multiple });
  await new Promise((resolve) => {
    input.addEventListener("change", resolve);
    input.addEventListener("cancel", resolve);
    input.click();
  });
  return Promise.all([...(input.files ?? [])].map(readBrowserFile));
}

/** Through the native dialog on the desktop, and as a download in a browser. */
export async function saveFile(file: FileData): Promise<void> {
  if (isDesktop) {
    const path = await api("desktop.saveFile", file);
    if (path) toast(`Saved ${path}`, { tone: "success" });
    return;
  }
  const href = URL.createObjectURL(new Blob([file.bytes as Bytes], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: file.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_KEPT_MS);
}
