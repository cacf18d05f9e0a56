import { FileUp } from "lucide";
import type { JSX } from "preact";
import type { ImportTable } from "../../presentation/spreadsheet/column-fields.js";
import { chooseAndImport } from "../shell/file-actions.js";
import { Button } from "../ui/button.js";

export function ImportButton({ table }: { table: ImportTable }): JSX.Element {
  return (
    <Button variant="quiet" icon={FileUp} onClick={() => chooseAndImport(table)}>
      Import…
    </Button>
  );
}
