/** What a field of a case means. One declaration drives validation, grid columns, import and the docs. */
export interface Field {
  readonly kind: "text" | "number" | "integer" | "boolean" | "curve";
  readonly label: string;
  readonly meaning: string;
  readonly unit?: string;
  readonly required?: true;
  readonly default?: number | boolean;
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
  /** The only texts that are allowed. */
  readonly choices?: readonly string[];
  /** A curve is convex unless it says otherwise. */
  readonly shape?: "rising";
  /** The table whose ids, or `profiles` whose names, this text must match. */
  readonly refersTo?: "buses" | "profiles" | "generators" | "lines";
}

export type Fields = Readonly<Record<string, Field>>;

/** Points of `[MW, $/h]`. */
export type CostCurve = [number, number][];

interface ValueOfKind {
  text: string;
  number: number;
  integer: number;
  boolean: boolean;
  curve: CostCurve;
}

type KeysWith<F extends Fields, Mark> = { [K in keyof F]: F[K] extends Mark ? K : never }[keyof F];
type Shape<F extends Fields, Present extends keyof F> = { -readonly [K in Present]: ValueOfKind[F[K]["kind"]] } & {
  -readonly [K in Exclude<keyof F, Present>]?: ValueOfKind[F[K]["kind"]];
};

/** A row as a file holds it. */
export type Row<F extends Fields> = Shape<F, KeysWith<F, { required: true }>>;
/** A row with its defaults filled in. */
export type Filled<F extends Fields> = Shape<F, KeysWith<F, { required: true } | { default: number | boolean }>>;

export function withDefaults<F extends Fields, R extends Row<F>>(fields: F, row: R): R & Filled<F> {
  const filled: Record<string, unknown> = { ...row };
  for (const name in fields) {
    const fallback = fields[name].default;
    if (fallback !== undefined) filled[name] ??= fallback;
  }
  return filled as R & Filled<F>;
}
