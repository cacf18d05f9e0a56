import type { FileData } from "../../main/workbench/protocol.js";
import type { ImportTable } from "../../presentation/spreadsheet/column-fields.js";
import { areRtsGmlcFiles, isPglibUcFile } from "../import/grid-kinds.js";
import { commitTyping } from "../store/autosave.js";
import { openCaseFile } from "../store/cases.js";
import { openDialog } from "../store/dialogs.js";
import { pickFiles } from "../store/files.js";
import { reportError } from "../store/toasts.js";

const EXTENSIONS = ["json", "m", "raw", "RAW", "xlsx", "xlsm", "csv", "tsv", "txt", "zip"];
/** Files that are dropped together open in this order, so that each finds what it refers to. */
const ORDER = [/\.(?:json|m|raw|zip)$/i, /bus/i, /^(?!.*(?:trip|outage))/i, /./];

async function showImport(files: FileData[], table?: ImportTable): Promise<void> {
  await commitTyping();
  const { ImportDialog } = await import("../import/import-dialog.js");
  let applied: Promise<void> | undefined;
  const onApply = (work: Promise<void>): void => {
    applied = work;
  };
  await openDialog((close) => <ImportDialog files={files} table={table} onApply={onApply} close={close} />);
  await applied;
}

/** A case file opens at once. Anything else, or any file that is meant for a `table` of the open case, shows a preview. */
export async function openFiles(files: FileData[], table?: ImportTable): Promise<void> {
  const isExportedFolder = files.length > 1 && files.some(({ name }) => /^case\.csv$/i.test(name));
  if (isExportedFolder || areRtsGmlcFiles(files)) return showImport(files).catch(reportError);
  const rank = ({ name }: FileData): number => ORDER.findIndex((pattern) => pattern.test(name));
  for (const file of [...files].sort((a, b) => rank(a) - rank(b)))
    await (/\.json$/i.test(file.name) && !table && !isPglibUcFile(file)
      ? openCaseFile(file)
      : showImport([file], table)
    ).catch(reportError);
}

export async function chooseAndOpenFiles(): Promise<void> {
  await openFiles(await pickFiles({ title: "Open or import", extensions: EXTENSIONS, multiple: true }));
}

export async function chooseAndImport(table: ImportTable): Promise<void> {
  await openFiles(await pickFiles({ title: `Import ${table}`, extensions: EXTENSIONS }), table);
}
