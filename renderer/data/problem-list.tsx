import { capitalised } from "../../solver/case/wording.js";
import "./data.css";
import { ChevronDown, ChevronUp, CircleAlert, TriangleAlert } from "lucide";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { formatCount, formatNumber } from "../../presentation/format.js";
import type { Fields } from "../../solver/case/field.js";
import type { Problem } from "../../solver/case/problem.js";
import { own } from "../../solver/case/records.js";
import { CASE_FIELDS, SPINNING_RESERVE_FIELDS, TABLE_FIELDS } from "../../solver/case/schema.js";
import { UNCERTAINTY_FIELDS } from "../../solver/case/uncertainty.js";
import { jumpTo } from "../store/navigation.js";
import { Icon } from "../ui/icon.js";

const MOST_LISTED = 200;
const FIELDS: Record<string, Fields> = {
  ...TABLE_FIELDS,
  case: CASE_FIELDS,
  spinningReserve: SPINNING_RESERVE_FIELDS,
  uncertainty: UNCERTAINTY_FIELDS,
};

/** The place in the window's words, where a file's message would name keys. */
export function placeOf({ table, row, parentRow, id, field }: Problem): string {
  if (table === "case" && field === "buses") return "Buses";
  const title = capitalised(table === "spinningReserve" ? "case" : table);
  if (table === "profiles")
    return [title, field, row === undefined ? undefined : `hour ${row}`].filter(Boolean).join(" › ");
  const ordinal = row === undefined ? undefined : `${table === "trips" ? "trip" : "row"} ${row + 1}`;
  const rowName = parentRow === undefined ? (id ?? ordinal) : [id, ordinal].filter(Boolean).join(", ");
  return [title, rowName, field && (own(FIELDS[table], field)?.label ?? field)].filter(Boolean).join(" › ");
}

/** Messages name other fields by key, such as maxMwh, and the columns carry labels. Quoted text is the planner's own. */
export function inWindowWords({ table, message }: Problem): string {
  return message.replace(/"[^"]*"|\b[a-z]+[A-Z]\w*/g, (word) => own(FIELDS[table], word)?.label.toLowerCase() ?? word);
}

const KINDS = {
  problem: { title: "Problems", icon: CircleAlert, advice: "to mend before the case can be solved." },
  warning: {
    title: "Warnings",
    icon: TriangleAlert,
    advice: "about figures that look wrong. The case can still be solved.",
  },
};

export function ProblemList({
  problems,
  kind = "problem",
}: {
  problems: Problem[];
  kind?: keyof typeof KINDS;
}): JSX.Element | null {
  const [isOpen, setOpen] = useState(true);
  const { title, icon, advice } = KINDS[kind];
  if (problems.length === 0) return null;
  return (
    <section class={`problem-list ${kind}`} aria-label={title}>
      <button type="button" class="problem-list-head" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <Icon icon={icon} />
        <strong>{formatCount(problems.length, kind)}</strong>
        <span class="muted">{advice} Choose one to go to its cell.</span>
        <span class="spacer" />
        <Icon icon={isOpen ? ChevronDown : ChevronUp} />
      </button>
      {isOpen && (
        <ul>
          {problems.slice(0, MOST_LISTED).map((problem, k) => (
            <li key={k}>
              <button
                type="button"
                class="problem-link truncated"
                title={inWindowWords(problem)}
                onClick={() => jumpTo(problem)}
              >
                <span class="problem-place">{placeOf(problem)}</span> {inWindowWords(problem)}
              </button>
            </li>
          ))}
          {problems.length > MOST_LISTED && (
            <li class="muted">and {formatNumber(problems.length - MOST_LISTED)} more</li>
          )}
        </ul>
      )}
    </section>
  );
}
