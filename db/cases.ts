import type { CaseDraft } from "../solver/case/draft.js";
import { pack, unpack } from "../solver/case/packed.js";
import { InputError } from "../solver/case/problem.js";
import type { Connection, Sql } from "./connection.js";
import { type Document, digestOf, dropUnusedDocuments, getDocument, putDocument, toDocument } from "./documents.js";

export interface CaseSummary {
  id: number;
  name: string;
  /** Equal for two cases, or a case and a run, whose data differ in no more than name and notes. */
  fingerprint: string;
  /** In milliseconds since 1970, like every time in the database. */
  updatedAt: number;
}

const COLUMNS = "id, name, fingerprint, updated_at AS updatedAt";

async function prepare(draft: CaseDraft): Promise<[Document, string]> {
  return Promise.all([toDocument(pack(draft)), digestOf(pack({ ...draft, name: undefined, notes: undefined }))]);
}

async function find(sql: Sql, id: number): Promise<CaseSummary & { draft: string }> {
  const [row] = await sql.all<CaseSummary & { draft: string }>(`SELECT ${COLUMNS}, draft FROM cases WHERE id = ?`, id);
  if (!row) throw new InputError("That case is no longer there.");
  return row;
}

export class CaseStore {
  private readonly connection: Connection;
  /** The draft that was saved last, so that a run of edits does not read it again for each. */
  private latest?: { digest: string; draft: CaseDraft };

  constructor(connection: Connection) {
    this.connection = connection;
  }

  list(): Promise<CaseSummary[]> {
    return this.connection.read((sql) => sql.all(`SELECT ${COLUMNS} FROM cases WHERE deleted_at IS NULL ORDER BY id`));
  }

  get(id: number): Promise<{ summary: CaseSummary; draft: CaseDraft }> {
    return this.connection.read(async (sql) => {
      const { draft, ...summary } = await find(sql, id);
      return { summary, draft: unpack<CaseDraft>(await getDocument(sql, draft)) };
    });
  }

  async create(draft: CaseDraft): Promise<CaseSummary> {
    const [document, fingerprint] = await prepare(draft);
    return this.connection.write(async (sql) => {
      const [{ name }, updatedAt] = [draft, Date.now()];
      await putDocument(sql, document);
      const insert = "INSERT INTO cases (name, draft, fingerprint, updated_at) VALUES (?, ?, ?, ?)";
      return { id: await sql.run(insert, name, document.digest, fingerprint, updatedAt), name, fingerprint, updatedAt };
    });
  }

  save(id: number, draft: CaseDraft): Promise<CaseSummary> {
    return this.connection.write(async (sql) => {
      await find(sql, id);
      return this.replace(sql, id, draft);
    });
  }

  /** Saves a change to the stored draft, unless that no longer has the fingerprint that the change was made from. */
  change(id: number, fingerprint: string, change: (draft: CaseDraft) => CaseDraft): Promise<CaseSummary | undefined> {
    return this.connection.write(async (sql) => {
      const stored = await find(sql, id);
      if (stored.fingerprint !== fingerprint) return undefined;
      const { latest } = this;
      const draft =
        latest?.digest === stored.draft ? latest.draft : unpack<CaseDraft>(await getDocument(sql, stored.draft));
      return this.replace(sql, id, change(draft));
    });
  }

  /** Hashing happens within the turn, so that saves reach the disk in the order in which they were asked for. */
  private async replace(sql: Sql, id: number, draft: CaseDraft): Promise<CaseSummary> {
    const [document, fingerprint] = await prepare(draft);
    const [{ name }, updatedAt] = [draft, Date.now()];
    await putDocument(sql, document);
    const update = "UPDATE cases SET name = ?, draft = ?, fingerprint = ?, updated_at = ? WHERE id = ?";
    await sql.run(update, name, document.digest, fingerprint, updatedAt, id);
    await dropUnusedDocuments(sql);
    this.latest = { digest: document.digest, draft };
    return { id, name, fingerprint, updatedAt };
  }
}
