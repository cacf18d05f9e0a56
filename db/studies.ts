import { InputError } from "../solver/case/problem.js";
import type { StudyDefinition, StudyPoint } from "../solver/case/studies.js";
import type { Connection, Sql } from "./connection.js";
import { putDocument, toDocument } from "./documents.js";
import { findRun, insertRun, type RunRequest, type RunSource, type StoredRun } from "./runs.js";

export interface StoredStudy extends RunSource {
  id: number;
  name: string;
  notes: string;
  definition: StudyDefinition;
  createdAt: number;
}

export interface StudyRequest extends Pick<StoredStudy, "name" | "notes" | "definition"> {
  /** The packed variants of the case. */
  inputs: Uint8Array[];
  /** Each names its inputs by their index. */
  runs: (RunRequest & { point: StudyPoint; inputs: number })[];
}

type StudyRow = Omit<StoredStudy, "definition"> & { definition: string };

const SELECT = `SELECT studies.id, case_id AS caseId, studies.name, notes, studies.fingerprint, definition, created_at AS createdAt
  FROM studies JOIN cases ON cases.id = case_id`;

const fromRow = (row: StudyRow): StoredStudy => ({ ...row, definition: JSON.parse(row.definition) });

async function find(sql: Sql, id: number): Promise<StoredStudy> {
  const [row] = await sql.all<StudyRow>(`${SELECT} WHERE studies.id = ?`, id);
  if (!row) throw new InputError("That study is no longer there.");
  return fromRow(row);
}

async function insertPoint(
  sql: Sql,
  study: StoredStudy,
  inputs: string,
  request: RunRequest & { point?: StudyPoint },
): Promise<StoredRun> {
  const id = await insertRun(sql, study, inputs, request);
  await sql.run("INSERT INTO study_runs VALUES (?, ?, ?)", id, study.id, JSON.stringify(request.point));
  return findRun(sql, id);
}

/** Studies. Their points are ordinary runs, which `study_runs` ties to them. */
export class StudyStore {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** The studies of every case, oldest first. */
  async list(): Promise<StoredStudy[]> {
    const query = `${SELECT} WHERE studies.deleted_at IS NULL AND cases.deleted_at IS NULL ORDER BY studies.id`;
    return (await this.connection.read((sql) => sql.all<StudyRow>(query))).map(fromRow);
  }

  get(id: number): Promise<StoredStudy> {
    return this.connection.read((sql) => find(sql, id));
  }

  /** Records a study with its runs, all or none. */
  async create(
    { caseId, fingerprint }: RunSource,
    { name, notes, definition, inputs, runs }: StudyRequest,
  ): Promise<{ study: StoredStudy; runs: StoredRun[] }> {
    const documents = await Promise.all(inputs.map(toDocument));
    return this.connection.write(async (sql) => {
      for (const document of documents) await putDocument(sql, document);
      const insert =
        "INSERT INTO studies (case_id, fingerprint, name, notes, definition, created_at) VALUES (?, ?, ?, ?, ?, ?)";
      const id = await sql.run(insert, caseId, fingerprint, name, notes, JSON.stringify(definition), Date.now());
      const study = await find(sql, id);
      const stored: StoredRun[] = [];
      for (const run of runs) stored.push(await insertPoint(sql, study, documents[run.inputs].digest, run));
      return { study, runs: stored };
    });
  }

  /** Replaces runs that ended without a result by new ones with the same inputs, since an ending cannot change. */
  renew(id: number, runs: readonly StoredRun[]): Promise<StoredRun[]> {
    return this.connection.write(async (sql) => {
      const study = await find(sql, id);
      const renewed: StoredRun[] = [];
      for (const { id: runId } of runs) {
        const run = await findRun(sql, runId);
        renewed.push(await insertPoint(sql, study, run.inputsDigest, run));
        await sql.run("DELETE FROM runs WHERE id = ?", runId);
      }
      return renewed;
    });
  }

  async describe(id: number, { name, notes }: { name?: string; notes?: string }): Promise<void> {
    const update = "UPDATE studies SET name = coalesce(?, name), notes = coalesce(?, notes) WHERE id = ?";
    await this.connection.write((sql) => sql.run(update, name ?? null, notes ?? null, id));
  }
}
