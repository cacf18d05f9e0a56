import { Download, FileArchive, FileChartLine, FileSpreadsheet } from "lucide";
import type { JSX } from "preact";
import type { ExportFormat } from "../../main/formats/export/export-file.js";
import type { FileData } from "../../main/workbench/protocol.js";
import { api } from "../store/client.js";
import { saveFile } from "../store/files.js";
import { draftOf } from "../store/navigation.js";
import { withProgress } from "../store/toasts.js";
import { MenuButton, type MenuItem } from "../ui/menu.js";

type Subject = { caseId: number } | { runIds: number[] };

export const EXPORTS = [
  { format: "xlsx", what: "an Excel workbook", icon: FileSpreadsheet },
  { format: "zip", what: "CSV files in a zip", icon: FileArchive },
  { format: "html", what: "a report to print", icon: FileChartLine },
] as const;

export async function exportAs(subject: Subject, format: ExportFormat): Promise<void> {
  const write = async (signal: AbortSignal): Promise<FileData> =>
    "runIds" in subject
      ? api("files.exportRuns", { ...subject, format }, { signal })
      : api("files.exportCase", { draft: await draftOf(subject.caseId), format }, { signal });
  await saveFile(await withProgress("Exporting", write));
}

export function exportItems(subject: Subject, disabled = false): MenuItem[] {
  return EXPORTS.map(({ format, what, icon }) => ({
    label: `Export as ${what}…`,
    icon,
    disabled,
    run: () => exportAs(subject, format),
  }));
}

/** For one run, or a comparison of several. */
export function ExportMenu({ runIds }: { runIds: number[] }): JSX.Element {
  return (
    <MenuButton variant="quiet" icon={Download} items={() => exportItems({ runIds })}>
      Export
    </MenuButton>
  );
}
