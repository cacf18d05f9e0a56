import { CircleHelp, FilePlus2, FolderOpen } from "lucide";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Example } from "../../main/workbench/operations/examples.js";
import { formatCount } from "../../presentation/format.js";
import { openExample } from "../store/cases.js";
import { api } from "../store/client.js";
import { reportError } from "../store/toasts.js";
import { Icon, type IconNode } from "../ui/icon.js";
import { newCase } from "./case-actions.js";
import { showHelp } from "./commands.js";
import { chooseAndOpenFiles } from "./file-actions.js";

const WAYS: { icon: IconNode; title: string; text: string; run(): unknown }[] = [
  { icon: FilePlus2, title: "New case", text: "Begin with empty tables, and type or paste.", run: newCase },
  {
    icon: FolderOpen,
    title: "Open a file",
    text: "A case, a workbook, or a MATPOWER or PSS/E grid. Or drop it here.",
    run: chooseAndOpenFiles,
  },
  {
    icon: CircleHelp,
    title: "Getting started",
    text: "Six steps, a glossary and the keys.",
    run: () => showHelp("guide"),
  },
];

function sizeOf({ buses, generators, fleets, sessions, scenarios, hours }: Example): string {
  const counts = Object.entries({ unit: generators, fleet: fleets, session: sessions, scenario: scenarios });
  const parts = counts.filter(([, count]) => count > 0).map(([noun, count]) => formatCount(count, noun));
  return [formatCount(buses, "bus", "buses"), ...parts, `${hours} h`].join(" · ");
}

/** Notes open with what the example is, and go on to its sources. */
const openingOf = (notes: string): string => notes.split(/(?<=\.) /)[0];

export function StartScreen(): JSX.Element {
  const [examples, setExamples] = useState<Example[]>([]);
  useEffect(() => void api("examples.list").then(setExamples, reportError), []);
  // The second click of a double click would make a second copy.
  const open = ({ detail }: MouseEvent, file: string): unknown => detail < 2 && openExample(file);
  return (
    <div class="view">
      <div class="start">
        <div class="start-title">
          <img src="icon.svg" alt="" width={52} height={52} />
          <div>
            <h1>GridFleet</h1>
            <p class="muted">
              Schedule a week of generation together with electric vehicles, and prove how near the optimum it is.
            </p>
          </div>
        </div>
        <h2>Start from an example</h2>
        <div class="tiles examples">
          {examples.map((example) => (
            <button
              type="button"
              class="tile"
              key={example.file}
              title={example.notes.split("\n")[0]}
              onClick={(event) => open(event, example.file)}
            >
              <strong>{example.name}</strong>
              <span class="tile-size">{sizeOf(example)}</span>
              <span class="muted">{openingOf(example.notes)}</span>
            </button>
          ))}
        </div>
        <h2>Or with your own data</h2>
        <div class="tiles">
          {WAYS.map(({ icon, title, text, run }) => (
            <button type="button" class="tile" key={title} onClick={run}>
              <strong class="row">
                <Icon icon={icon} size={16} />
                {title}
              </strong>
              <span class="muted">{text}</span>
            </button>
          ))}
        </div>
      </div>
    </div>
  );
}
