import { FileUp } from "lucide";
import type { JSX } from "preact";
import { chooseAndOpenFiles } from "../shell/file-actions.js";
import { Button } from "../ui/button.js";

export function ImportButton(_: { table: string }): JSX.Element {
  return (
    <Button variant="quiet" icon={FileUp} onClick={chooseAndOpenFiles}>
      Import…
    </Button>
  );
}
