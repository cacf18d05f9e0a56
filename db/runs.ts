import { pack } from "../solver/case/packed.js";
import { InputError } from "../solver/case/problem.js";
import type { Result } from "../solver/case/result.js";
import type { ReplayReport } from "../solver/case/scenario-reports.js";
import type { Case } from "../solver/case/schema.js";
import type { Settings } from "../solver/case/settings.js";
import type { Connection, Sql } from "./connection.js";
import { getDocument, putDocument, toDocument } from "./documents.js";

/** What a list shows of a result. */
export type RunOutcome = Pick<Result, "status"> & Partial<Pick<Result, "cost" | "gap" | "iterations" | "seconds">>;

export interface RunEnding {
  outcome: RunOutcome;
  /** Packed. Absent if the solver never started or never answered. */
  result?: Uint8Array;
}

export interface StoredRun {
  id: number;
  caseId: number;
  name: string;
  notes: string;
  /** That of its case when the run was asked for. */
  fingerprint: string;
  settings: Settings;
  createdAt: number;
  /** Absent until the run has ended, and for ever if it was interrupted. */
  outcome?: RunOutcome;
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

type RunRow = Omit<StoredRun, "settings" | "outcome"> & { settings: string; outcome: string | null };

const SELECT = `SELECT runs.id, case_id AS caseId, runs.name, notes, runs.fingerprint, settings, created_at AS createdAt, outcome
  FROM runs JOIN cases ON cases.id = case_id`;

const fromRow = ({ settings, outcome, ...rest }: RunRow): StoredRun => ({
  ...rest,
  settings: JSON.parse(settings),
  outcome: outcome === null ? undefined : JSON.parse(outcome),
});

async function find(sql: Sql, id: number): Promise<StoredRun> {
  const [row] = await sql.all<RunRow>(`${SELECT} WHERE runs.id = ?`, id);
  if (!row) throw new InputError("That run is no longer there.");
  return fromRow(row);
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
    const query = `${SELECT} WHERE runs.deleted_at IS NULL AND cases.deleted_at IS NULL ORDER BY runs.id`;
    return (await this.connection.read((sql) => sql.all<RunRow>(query))).map(fromRow);
  }

  get(id: number): Promise<StoredRun> {
    return this.connection.read((sql) => find(sql, id));
  }

  /** Records runs of one study, all or none. */
  async create(
    source: Pick<StoredRun, "caseId" | "fingerprint">,
    study: Case,
    requests: RunRequest[],
  ): Promise<StoredRun[]> {
    const inputs = await toDocument(pack(study));
    const insert =
      "INSERT INTO runs (case_id, fingerprint, inputs, name, notes, settings, created_at) VALUES (?, ?, ?, ?, ?, ?, ?)";
    return this.connection.write(async (sql) => {
      await putDocument(sql, inputs);
      const runs: StoredRun[] = [];
      for (const { name, notes = "", settings } of requests) {
        const values = [
          source.caseId,
          source.fingerprint,
          inputs.digest,
          name,
          notes,
          JSON.stringify(settings),
          Date.now(),
        ];
        runs.push(await find(sql, await sql.run(insert, ...values)));
      }
      return runs;
    });
  }

  /** Stores how the run ended, all or nothing. */
  async finish(id: number, { outcome, result }: RunEnding, lines: readonly LogLine[]): Promise<void> {
    const document = result && (await toDocument(result));
    await this.connection.write(async (sql) => {
      if (document) await putDocument(sql, document);
      await sql.run(
        "UPDATE runs SET outcome = ?, result = ? WHERE id = ?",
        JSON.stringify(outcome),
        document?.digest ?? null,
        id,
      );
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
      const { name } = await find(sql, id);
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
