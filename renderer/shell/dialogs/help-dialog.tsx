import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { useStore } from "../../store/store.js";
import { Segmented } from "../../ui/choices.js";
import { Dialog } from "../../ui/dialog.js";
import { GLOSSARY } from "./glossary.js";

const GUIDE = {
  "1. Open a case":
    "Pick an example, open a case file, or import a grid, a workbook or a charging log. You can also drop a file on the window.",
  "2. Edit it":
    "Data holds the fleets, trips, units, loads and grid as spreadsheets. Copy and paste to and from Excel. Edits save by themselves, even unfinished ones, and can be undone.",
  "3. Solve":
    "Solve uses your last settings. The button beside it sets the method, charging policy, tolerance and time limit.",
  "4. Read the results":
    "The timeline shows when each fleet charges, feeds back and drives. Network shows the flows hour by hour.",
  "5. Compare":
    "Change something and solve again, then open Compare. Studies answers the common questions: what V2G is worth, what more EVs would change, how many a place can host, and what security costs.",
  "6. Allow for uncertainty":
    "Scenarios draws ways in which the week may turn out. The next run then holds reserve for them.",
};

const TOPICS = [
  { value: "guide", label: "Getting started" },
  { value: "glossary", label: "Glossary" },
  { value: "shortcuts", label: "Keyboard" },
] as const;

export type HelpTopic = (typeof TOPICS)[number]["value"];

interface Props {
  initial: HelpTopic;
  /** What each key does. */
  shortcuts: Record<string, string>;
  close(): void;
}

export function HelpDialog({ initial, shortcuts, close }: Props): JSX.Element {
  const [topic, setTopic] = useState(initial);
  const version = useStore((state) => state.version);
  const entries = Object.entries({ guide: GUIDE, glossary: GLOSSARY, shortcuts }[topic]);
  return (
    <Dialog title="Help" widthPx={680} close={close}>
      <div class="row">
        <Segmented label="Topic" value={topic} options={TOPICS} onChange={setTopic} />
        <span class="spacer" />
        <span class="muted">GridFleet {version}</span>
      </div>
      <dl class="terms" key={topic} tabIndex={0}>
        {entries.map(([term, meaning]) => (
          <div key={term}>
            <dt>{topic === "shortcuts" ? <kbd>{term}</kbd> : term}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </Dialog>
  );
}
