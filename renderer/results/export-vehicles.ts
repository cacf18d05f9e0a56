import { FileArchive, FileSpreadsheet } from "lucide";
import { type EvRow, isPool, membersOf, nameOf } from "../../presentation/ev-rows.js";
import { formatNumber } from "../../presentation/format.js";
import { api } from "../store/client.js";
import { saveFile } from "../store/files.js";
import { withProgress } from "../store/toasts.js";
import type { MenuItem } from "../ui/menu.js";

const FORMATS = [
  { format: "xlsx", what: "an Excel workbook", icon: FileSpreadsheet },
  { format: "zip", what: "CSV files in a zip", icon: FileArchive },
] as const;

/** Of all fleets and sessions of a run, or of those in some rows of its timeline. */
export function vehicleExportItems(runId: number, rows?: readonly EvRow[]): MenuItem[] {
  const ids = rows && [...new Set(rows.flatMap((row) => (isPool(row) ? membersOf(row) : [row])).map(nameOf))];
  return FORMATS.map(({ format, what, icon }) => ({
    label: `Export each schedule and bill as ${what}…`,
    detail: ids && `Only the ${formatNumber(ids.length)} in this list`,
    icon,
    disabled: ids?.length === 0,
    run: async () =>
      saveFile(
        await withProgress("Exporting", (signal) => api("files.exportVehicles", { runId, format, ids }, { signal })),
      ),
  }));
}
