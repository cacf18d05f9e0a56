import type { FileData } from "../../main/workbench/protocol.js";
import { openCaseFile } from "../store/cases.js";
import { pickFiles } from "../store/files.js";
import { reportError } from "../store/toasts.js";

export async function openFiles(files: FileData[]): Promise<void> {
  for (const file of files) await openCaseFile(file).catch(reportError);
}

export async function chooseAndOpenFiles(): Promise<void> {
  await openFiles(await pickFiles({ title: "Open", extensions: ["json"], multiple: true }));
}
