import type { ComponentChildren } from "preact";
import { useLayoutEffect, useReducer, useRef } from "preact/hooks";
import type { Overview, Preferences } from "../../main/workbench/operations/workspace.js";
import type { LiveProgress } from "../../main/workbench/protocol.js";
import type { CaseDraft } from "../../solver/case/draft.js";
import type { Place, Problem } from "../../solver/case/problem.js";
import type { Case } from "../../solver/case/schema.js";

export type Location = NonNullable<Preferences["location"]>;
export type Tab = Location["tab"];

export interface OpenCase {
  caseId: number;
  draft: CaseDraft;
  /** There only while the draft has no problems. */
  study?: Case;
  problems: Problem[];
  undoLabel?: string;
  redoLabel?: string;
}

export interface Toast {
  id: number;
  text: string;
  tone: "info" | "success" | "warning" | "danger";
  action?: { label: string; run(): unknown };
}

export interface State extends Omit<Overview, "progress">, Omit<Location, "caseId"> {
  connection: "open" | "lost" | "replaced";
  /** Of the runs that are being solved. */
  progress: LiveProgress[];
  /** Absent on the start screen. */
  open?: OpenCase;
  jump?: { place: Place };
  save: { state: "saved" | "saving" } | { state: "failed"; message: string };
  theme: "light" | "dark";
  /** What the planner is waiting for, such as a file being read. */
  tasks: { text: string; cancel(): void }[];
  dialogs: { id: number; content: ComponentChildren }[];
  toasts: Toast[];
}

let state: State = {
  connection: "open",
  version: "",
  cases: [],
  studies: [],
  runs: [],
  progress: [],
  preferences: {},
  tab: "data",
  comparedIds: [],
  save: { state: "saved" },
  theme: "light",
  tasks: [],
  dialogs: [],
  toasts: [],
};
const listeners = new Set<() => void>();

export function getState(): State {
  return state;
}

export function setState(change: Partial<State>): void {
  state = { ...state, ...change };
  for (const listener of listeners) listener();
}

export function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Draws the component again when the selected value changes. Select what is in the state, and derive the rest outside. */
export function useStore<T>(select: (state: State) => T): T {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  const value = select(state);
  const latest = useRef({ select, value });
  latest.current = { select, value };
  useLayoutEffect(() => {
    const check = (): void => {
      if (!Object.is(latest.current.select(state), latest.current.value)) redraw();
    };
    check();
    return subscribe(check);
  }, []);
  return value;
}

/** Replaces the item with the same id, or adds it at the end. */
export function upsert<Item extends { id: number }>(items: readonly Item[], item: Item): Item[] {
  return items.some(({ id }) => id === item.id)
    ? items.map((old) => (old.id === item.id ? item : old))
    : [...items, item];
}
