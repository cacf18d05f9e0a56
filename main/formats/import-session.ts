import { asTyped } from "../../presentation/spreadsheet/cell-text.js";
import type { Warn } from "./decode-text.js";
import type { ImportOptions, Mapping, SheetPreview } from "./import-types.js";

/** "4.2, 4.3, 4.4, 4.5, …", to six digits. */
export function firstValues(values: readonly unknown[]): string {
  const textOf = (value: unknown): string =>
    typeof value === "number"
      ? String(Number(value.toPrecision(6)))
      : Array.isArray(value)
        ? "a curve"
        : String(value ?? "empty");
  return [...values.slice(0, 4).map(textOf), ...(values.length > 4 ? ["…"] : [])].join(", ");
}

/** What the steps of one import share: its options, and what they have to tell. */
export class ImportSession {
  readonly changes: string[] = [];
  /** What each column or series was taken for, with its unit and first values. */
  readonly readings: string[] = [];
  readonly warnings = new Set<string>();
  /** The place in the file of each row that was read, by the row's object in the case. */
  readonly origins = new WeakMap<object, string>();
  preview?: SheetPreview;
  /** Set for a book that GridFleet wrote, in which every row counts and every name is exact. */
  isExported = false;
  private readonly usedMappings = new Set<Mapping>();

  constructor(
    readonly options: ImportOptions,
    /** The file's name without its folder and extension. */
    readonly fileStem = "",
  ) {}

  readonly warn: Warn = (message) => this.warnings.add(message);

  /** The user's correction for a column or a series, of those that `accepts` takes. */
  mappingFor(name: string, index?: number, accepts = (_: Mapping): boolean => true): Mapping | undefined {
    const isMeant = ({ from }: Mapping): boolean =>
      typeof from === "number" ? from === index : asTyped(from.trim()).toLowerCase() === asTyped(name).toLowerCase();
    const mapping = this.options.mappings?.findLast((candidate) => isMeant(candidate) && accepts(candidate));
    if (mapping) this.usedMappings.add(mapping);
    return mapping;
  }

  /** Names that the user mapped and the file does not have. */
  get unusedMappings(): string[] {
    const unused = this.options.mappings?.filter((mapping) => !this.usedMappings.has(mapping)) ?? [];
    return unused.flatMap(({ from }) => (typeof from === "string" ? [from] : []));
  }
}
