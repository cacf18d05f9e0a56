import { X } from "lucide";
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { TooltipRow } from "../../presentation/charts/drawing.js";
import { formatNumber } from "../../presentation/format.js";
import { describeTarget, placeOf, totalsOf } from "../../presentation/network/describe.js";
import { type Entry, entriesOf, highlightsOf } from "../../presentation/network/entries.js";
import type { Target } from "../../presentation/network/placement.js";
import type { Snapshot } from "../../presentation/network/snapshot.js";
import { matching, SearchBox } from "../charts/search-box.js";
import { usePalette } from "../charts/use-palette.js";
import { goToCell } from "../results/go-to-cell.js";
import { IconButton } from "../ui/button.js";

const MOST_ENTRIES = 8;
const FURTHER_ENTRIES = 100;
const MOST_MATCHES = 30;

interface Props {
  snapshot: Snapshot;
  selected?: Target;
  onSelect(target?: Target): void;
  /** Shows the flows after the loss of a line, where there are flows to start from. */
  onTrip?(lineId: string): void;
}

function Facts({ rows }: { rows: TooltipRow[] }): JSX.Element {
  return (
    <dl>
      {rows.map(({ label, value }, index) => (
        <div key={index} class="network-entry">
          <dt class="muted">{label}</dt>
          <dd class="number">{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function EntryList({
  title,
  entries,
  most,
  onSelect,
}: { title: string; entries: Entry[]; most: number } & Pick<Props, "onSelect">): JSX.Element {
  const [further, setFurther] = useState(0);
  const shown = most + further;
  return (
    <section>
      <h2>{title}</h2>
      {entries.slice(0, shown).map(({ target, name, detail, value, isAlarming }) => (
        <button
          key={`${target.kind} ${target.index} ${name}`}
          type="button"
          class="network-entry"
          title={`${name} ${detail}`}
          onClick={() => onSelect(target)}
        >
          <span class="truncated">
            {name} <span class="muted">{detail}</span>
          </span>
          <span class={isAlarming ? "number is-alarming" : "number"}>{value}</span>
        </button>
      ))}
      {entries.length > shown && (
        <button type="button" class="link" onClick={() => setFurther(further + FURTHER_ENTRIES)}>
          and {formatNumber(entries.length - shown)} more
        </button>
      )}
    </section>
  );
}

/** The hour in words and figures. It is also the way into the diagram by keyboard. */
export function NetworkPanel({ snapshot, selected, onSelect, onTrip }: Props): JSX.Element {
  const [search, setSearch] = useState("");
  const palette = usePalette();
  const isSearching = search.trim() !== "";
  const lists = useMemo(() => {
    if (!isSearching) return highlightsOf(snapshot);
    const entries = matching(entriesOf(snapshot), search, ({ names }) => names);
    return [{ title: entries.length > 0 ? "Matches" : "Nothing matches", entries }];
  }, [snapshot, search, isSearching]);
  const details = selected && describeTarget(snapshot, selected, palette);
  const line = selected?.kind === "lines" ? snapshot.lines[selected.index] : undefined;
  const place = selected && placeOf(snapshot, selected);
  return (
    <section class="network-panel" aria-label="This hour">
      <SearchBox label="Find a bus, line, unit or fleet" value={search} onChange={setSearch} />
      {selected && details ? (
        <section class="card" aria-live="polite">
          <div class="row">
            <h2 class="truncated spacer">{details.title}</h2>
            <IconButton icon={X} label="Clear the selection" onClick={() => onSelect(undefined)} />
          </div>
          <Facts rows={details.rows} />
          <div class="row">
            {place && (
              <button type="button" class="link" onClick={() => goToCell(place)}>
                Edit its data
              </button>
            )}
            {onTrip && line && !line.isLink && !line.isOut && (
              <button type="button" class="link" onClick={() => onTrip(line.line.id)}>
                Trip this line
              </button>
            )}
          </div>
        </section>
      ) : (
        !snapshot.source.busFigure && <Facts rows={totalsOf(snapshot)} />
      )}
      {lists.map((list) => (
        <EntryList key={list.title} {...list} most={isSearching ? MOST_MATCHES : MOST_ENTRIES} onSelect={onSelect} />
      ))}
      {!snapshot.source.view && !snapshot.source.busFigure && (
        <p class="muted">Wider lines have higher limits. A run adds flows, congestion and prices.</p>
      )}
    </section>
  );
}
