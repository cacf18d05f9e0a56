import type { Connection } from "./connection.js";
import { dropUnusedDocuments } from "./documents.js";

export interface BinKey {
  table: "cases" | "studies" | "runs";
  id: number;
}

export interface BinItem extends BinKey {
  name: string;
  deletedAt: number;
}

/** Deleted cases, studies and runs, which can be put back until they are purged. Each takes along what it holds. */
export class Bin {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  async put({ table, id }: BinKey): Promise<void> {
    await this.connection.write((sql) => sql.run(`UPDATE ${table} SET deleted_at = ? WHERE id = ?`, Date.now(), id));
  }

  /** What holds it comes back too, or it would stay out of sight. */
  restore({ table, id }: BinKey): Promise<void> {
    return this.connection.write(async (sql) => {
      await sql.run(`UPDATE ${table} SET deleted_at = NULL WHERE id = ?`, id);
      if (table !== "cases")
        await sql.run(`UPDATE cases SET deleted_at = NULL WHERE id = (SELECT case_id FROM ${table} WHERE id = ?)`, id);
      if (table === "runs")
        await sql.run(
          "UPDATE studies SET deleted_at = NULL WHERE id = (SELECT study_id FROM study_runs WHERE run_id = ?)",
          id,
        );
    });
  }

  list(): Promise<BinItem[]> {
    const from = (table: string): string =>
      `SELECT '${table}' AS "table", id, name, deleted_at AS deletedAt FROM ${table} WHERE deleted_at IS NOT NULL`;
    const query = `${["cases", "studies", "runs"].map(from).join(" UNION ALL ")} ORDER BY deletedAt DESC`;
    return this.connection.read((sql) => sql.all(query));
  }

  /** Removes for good what was deleted up to a time, and gives its space back to the disk. */
  purge(deletedUntil: number): Promise<void> {
    return this.connection.write(async (sql) => {
      const ofStudies = "SELECT run_id FROM study_runs JOIN studies ON id = study_id WHERE deleted_at <= ?";
      await sql.run(`DELETE FROM runs WHERE id IN (${ofStudies})`, deletedUntil);
      for (const table of ["runs", "studies", "cases"])
        await sql.run(`DELETE FROM ${table} WHERE deleted_at <= ?`, deletedUntil);
      await dropUnusedDocuments(sql);
      await sql.script("PRAGMA incremental_vacuum");
    });
  }
}
