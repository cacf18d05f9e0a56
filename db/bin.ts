import type { Connection } from "./connection.js";
import { dropUnusedDocuments } from "./documents.js";

export interface BinKey {
  table: "cases" | "runs";
  id: number;
}

export interface BinItem extends BinKey {
  name: string;
  deletedAt: number;
}

/** Deleted cases and runs, which can be put back until they are purged. A case takes its runs along. */
export class Bin {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  async put({ table, id }: BinKey): Promise<void> {
    await this.connection.write((sql) => sql.run(`UPDATE ${table} SET deleted_at = ? WHERE id = ?`, Date.now(), id));
  }

  /** A run brings its case back too, or it would stay out of sight. */
  restore({ table, id }: BinKey): Promise<void> {
    return this.connection.write(async (sql) => {
      await sql.run(`UPDATE ${table} SET deleted_at = NULL WHERE id = ?`, id);
      if (table === "runs")
        await sql.run("UPDATE cases SET deleted_at = NULL WHERE id = (SELECT case_id FROM runs WHERE id = ?)", id);
    });
  }

  list(): Promise<BinItem[]> {
    const from = (table: string): string =>
      `SELECT '${table}' AS "table", id, name, deleted_at AS deletedAt FROM ${table} WHERE deleted_at IS NOT NULL`;
    return this.connection.read((sql) => sql.all(`${from("cases")} UNION ALL ${from("runs")} ORDER BY deletedAt DESC`));
  }

  /** Removes for good what was deleted up to a time, and gives its space back to the disk. */
  purge(deletedUntil: number): Promise<void> {
    return this.connection.write(async (sql) => {
      for (const table of ["runs", "cases"]) await sql.run(`DELETE FROM ${table} WHERE deleted_at <= ?`, deletedUntil);
      await dropUnusedDocuments(sql);
      await sql.script("PRAGMA incremental_vacuum");
    });
  }
}
