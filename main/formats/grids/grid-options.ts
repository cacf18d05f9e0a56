/** The options of whole-grid formats. Each is a flag of the same name. */
export const GRID_CHOICES = {
  /** Whether units may be switched on and off. */
  commitment: ["yes", "no"],
  /** Whether DC lines become links. */
  links: ["yes", "no"],
  /** The rating that holds after another line is lost. A is the normal one. */
  emergency: ["a", "b", "c"],
} as const;

export type GridOptions = { -readonly [Name in keyof typeof GRID_CHOICES]?: (typeof GRID_CHOICES)[Name][number] };

/** The options that matter to one file, each with the value that it was read with. */
export type GridOffers = GridOptions & { start?: string; hours?: number };

export const GRID_USAGE = `Whole grids (MATPOWER, PSS/E RAW, PGLib-UC, RTS-GMLC's tables):
  --commitment yes|no  Let units switch on and off (default no for MATPOWER and RAW, yes for RTS-GMLC)
  --links yes|no       Take DC lines as links (default no for MATPOWER, otherwise yes)
  --emergency a|b|c    The rating that holds after a line is lost (default c, or b where c is empty)`;
