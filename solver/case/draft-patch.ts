import type { CaseDraft } from "./draft.js";

/** A part of a draft: the earlier one, with its rows between `head` and `tail` replaced if there are `rows`, or a new `value`. */
type PartPatch = { key: string; value: unknown } | { key: string; rows?: unknown[]; head?: number; tail?: number };

/** What an edit changed. It lists every part of the new draft, in order. */
export type DraftPatch = PartPatch[];

type Parts = Record<string, unknown>;

/** Edits share whatever they leave alone, so comparing by identity finds the change at the cost of one pass. */
export function patchBetween(before: CaseDraft, after: CaseDraft): DraftPatch {
  return Object.entries(after)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const earlier = Object.hasOwn(before, key) ? (before as Parts)[key] : undefined;
      if (value === earlier && typeof value === "object" && value !== null) return { key };
      if (!Array.isArray(value) || !Array.isArray(earlier)) return { key, value };
      const most = Math.min(value.length, earlier.length);
      let [head, tail] = [0, 0];
      while (head < most && value[head] === earlier[head]) head++;
      while (head + tail < most && value.at(-1 - tail) === earlier.at(-1 - tail)) tail++;
      return { key, rows: value.slice(head, value.length - tail), head, tail };
    });
}

export function withPatch(before: CaseDraft, patch: DraftPatch): unknown {
  return Object.fromEntries(
    patch.map((part) => {
      if ("value" in part) return [part.key, part.value];
      const { key, rows, head = 0, tail = 0 } = part;
      const earlier = (before as Parts)[key] as unknown[];
      return [key, rows ? earlier.slice(0, head).concat(rows, earlier.slice(earlier.length - tail)) : earlier];
    }),
  );
}
