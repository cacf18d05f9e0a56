import "./data.css";
import type { ComponentChildren, JSX } from "preact";
import { formatCount, formatNumber } from "../../presentation/format.js";
import { moveFocus } from "../ui/arrow-keys.js";

export interface SheetTab<Name> {
  name: Name;
  label: string;
  rowCount?: number;
  problemCount?: number;
}

interface SheetTabsProps<Name> {
  label: string;
  tabs: SheetTab<Name>[];
  current: Name;
  onChange(name: Name): void;
  /** Shown after the last tab. */
  after?: ComponentChildren;
}

export function SheetTabs<Name extends string>({
  label,
  tabs,
  current,
  onChange,
  after,
}: SheetTabsProps<Name>): JSX.Element {
  return (
    <div class="sheet-tab-bar">
      <div
        class="sheet-tabs"
        role="tablist"
        aria-label={label}
        onKeyDown={(event) => moveFocus(event, "button", "horizontal")?.click()}
      >
        {tabs.map(({ name, label, rowCount, problemCount }) => (
          <button
            key={name}
            type="button"
            role="tab"
            aria-selected={name === current}
            tabIndex={name === current ? 0 : -1}
            onClick={() => onChange(name)}
          >
            {label}
            {rowCount !== undefined && <span class="sheet-tab-count">{formatNumber(rowCount)}</span>}
            {problemCount ? (
              <span
                class="sheet-tab-problems"
                role="img"
                aria-label={formatCount(problemCount, "problem")}
                title={formatCount(problemCount, "problem")}
              >
                !
              </span>
            ) : null}
          </button>
        ))}
      </div>
      {after}
    </div>
  );
}
