import { pack } from "../solver/case/packed.js";
import { InputError } from "../solver/case/problem.js";
import type { ReplayReport } from "../solver/case/scenario-reports.js";
import type { Case } from "../solver/case/schema.js";
import type { Settings } from "../solver/case/settings.js";
import type { RunOutcome, StudyPoint } from "../solver/case/studies.js";
import type { Connection, Sql } from "./connection.js";
import { getDocument, putDocument, toDocument } from "./documents.js";

export interface RunEnding {
  outcome: RunOutcome;
  /** Packed. Absent if the solver never started or never answered. */
  result?: Uint8Array;
  /** Packed. The case at the limit that a hosting search found. */
  inputs?: Uint8Array;
}

export interface StoredRun {
  id: number;
  caseId: number;
  name: string;
  notes: string;
  /** That of its case when the run was asked for. */
  fingerprint: string;
  /** Equal for runs that were asked for with equal inputs. */
  inputsDigest: string;
  settings: Settings;
  createdAt: number;
  /** Absent until the run has ended, and for ever if it was interrupted. */
  outcome?: RunOutcome;
  studyId?: number;
  point?: StudyPoint;
}

export interface LogLine {
  at: number;
  text: string;
}

export interface RunRequest {
  name: string;
  notes?: string;
  settings: Settings;
}

export type RunSource = Pick<StoredRun, "caseId" | "fingerprint">;

type RunRow = Omit<StoredRun, "settings" | "outcome" | "studyId" | "point"> & {
  settings: string;
  outcome: string | null;
  studyId: number | null;
  point: string | null;
};

const SELECT = `SELECT runs.id, runs.case_id AS caseId, runs.name, runs.notes, runs.fingerprint, inputs AS inputsDigest,
    settings, runs.created_at AS createdAt, outcome, study_id AS studyId, point
  FROM runs JOIN cases ON cases.id = runs.case_id
  LEFT JOIN study_runs ON run_id = runs.id LEFT JOIN studies ON studies.id = study_id`;

const fromRow = ({ settings, outcome, studyId, point, ...rest }: RunRow): StoredRun => ({
  ...rest,
  settings: JSON.parse(settings),
  outcome: outcome === null ? undefined : JSON.parse(outcome),
  studyId: studyId ?? undefined,
  point: point === null ? undefined : JSON.parse(point),
});

export async function findRun(sql: Sql, id: number): Promise<StoredRun> {
  const [row] = await sql.all<RunRow>(`${SELECT} WHERE runs.id = ?`, id);
  if (!row) throw new InputError("That run is no longer there.");
  return fromRow(row);
}

/** Resolves to the id of the run. */
export function insertRun(
  sql: Sql,
  { caseId, fingerprint }: RunSource,
  inputsDigest: string,
  { name, notes = "", settings }: RunRequest,
): Promise<number> {
  const insert =
    "INSERT INTO runs (case_id, fingerprint, inputs, name, notes, settings, created_at) VALUES (?, ?, ?, ?, ?, ?, ?)";
  return sql.run(insert, caseId, fingerprint, inputsDigest, name, notes, JSON.stringify(settings), Date.now());
}

async function insertLog(sql: Sql, id: number, lines: readonly LogLine[]): Promise<void> {
  const insert =
    "INSERT INTO run_log SELECT runs.id, value ->> 'at', value ->> 'text' FROM runs, json_each(?) WHERE runs.id = ?";
  await sql.run(insert, JSON.stringify(lines), id);
}

export class RunStore {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** The runs of every case, oldest first. */
  async list(): Promise<StoredRun[]> {
    const query = `${SELECT} WHERE coalesce(runs.deleted_at, studies.deleted_at, cases.deleted_at) IS NULL ORDER BY runs.id`;
    return (await this.connection.read((sql) => sql.all<RunRow>(query))).map(fromRow);
  }

  get(id: number): Promise<StoredRun> {
    return this.connection.read((sql) => findRun(sql, id));
  }

  /** Records runs of one case, which may be packed, all or none. */
  async create(source: RunSource, study: Case | Uint8Array, requests: RunRequest[]): Promise<StoredRun[]> {
    const inputs = await toDocument(study instanceof Uint8Array ? study : pack(study));
    return this.connection.write(async (sql) => {
      await putDocument(sql, inputs);
      const runs: StoredRun[] = [];
      for (const request of requests)
        runs.push(await findRun(sql, await insertRun(sql, source, inputs.digest, request)));
      return runs;
    });
  }

  /** Stores how the run ended, all or nothing. */
  async finish(id: number, ending: RunEnding, lines: readonly LogLine[]): Promise<void> {
    const [result, inputs] = await Promise.all(
      [ending.result, ending.inputs].map((bytes) => bytes && toDocument(bytes)),
    );
    await this.connection.write(async (sql) => {
      for (const document of [result, inputs]) if (document) await putDocument(sql, document);
      if (inputs) await sql.run("UPDATE runs SET inputs = ? WHERE id = ?", inputs.digest, id);
      const update = "UPDATE runs SET outcome = ?, result = ? WHERE id = ?";
      await sql.run(update, JSON.stringify(ending.outcome), result?.digest ?? null, id);
      await insertLog(sql, id, lines);
    });
  }

  async describe(id: number, { name, notes }: { name?: string; notes?: string }): Promise<void> {
    const update = "UPDATE runs SET name = coalesce(?, name), notes = coalesce(?, notes) WHERE id = ?";
    await this.connection.write((sql) => sql.run(update, name ?? null, notes ?? null, id));
  }

  /** Left packed: the window unpacks it, so the main process never walks a large result. */
  packed(id: number, part: "inputs" | "result"): Promise<Uint8Array> {
    return this.connection.read(async (sql) => {
      const { name } = await findRun(sql, id);
      const [{ digest }] = await sql.all<{ digest: string | null }>(
        `SELECT ${part} AS digest FROM runs WHERE id = ?`,
        id,
      );
      if (digest === null) throw new InputError(`The run "${name}" has no result.`);
      return getDocument(sql, digest);
    });
  }

  /** Replaces the run's earlier out-of-sample check. */
  async saveCheck(id: number, report: ReplayReport): Promise<void> {
    const insert = "INSERT OR REPLACE INTO run_checks SELECT id, ? FROM runs WHERE id = ?";
    await this.connection.write((sql) => sql.run(insert, JSON.stringify(report), id));
  }

  async check(id: number): Promise<ReplayReport | undefined> {
    const query = "SELECT report FROM run_checks WHERE run_id = ?";
    const [row] = await this.connection.read((sql) => sql.all<{ report: string }>(query, id));
    return row && JSON.parse(row.report);
  }

  appendLog(id: number, lines: readonly LogLine[]): Promise<void> {
    return this.connection.write((sql) => insertLog(sql, id, lines));
  }

  log(id: number): Promise<LogLine[]> {
    return this.connection.read((sql) => sql.all("SELECT at, text FROM run_log WHERE run_id = ? ORDER BY rowid", id));
  }
}
