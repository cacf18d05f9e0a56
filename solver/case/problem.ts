import type { TableName } from "./schema.js";

/** Where a value stands in a case. */
export interface Place {
  table: TableName | "case" | "spinningReserve" | "profiles" | "uncertainty";
  /** Index from 0. For a trip it counts within its fleet, and for a profile it is the hour. */
  row?: number;
  /** The fleet of a trip, or the scenario of an outage, by index. */
  parentRow?: number;
  /** The id of the row, or of its parent. */
  id?: string;
  /** The field, or the name of a profile. */
  field?: string;
}

export interface Problem extends Place {
  /** The cause, without the place. */
  message: string;
}

export function describeProblem({ table, row, parentRow, id, field, message }: Problem): string {
  if (table === "profiles") {
    const place = [
      field === undefined ? "profiles" : `profiles, "${field}"`,
      ...(row === undefined ? [] : [`hour ${row}`]),
    ];
    return `${place.join(", ")}: ${message}`;
  }
  let place: string = table;
  if (parentRow !== undefined)
    place += ` of ${table === "trips" ? "fleet" : "scenario"} ${id ?? `in row ${parentRow + 1}`}`;
  if (row !== undefined) place += ` row ${row + 1}`;
  if (parentRow === undefined && id !== undefined) place += ` (${id})`;
  return `${place}${field === undefined ? "" : `, ${field}`}: ${message}`;
}

/** A fault in what the user gave us. Its message is shown as it is, and the command line exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly problems: Problem[];

  constructor(message: string, problems: Problem[] = []) {
    super(message);
    this.problems = problems;
  }
}

/** Goes by name, because each bundle has its own copy of the class. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}
