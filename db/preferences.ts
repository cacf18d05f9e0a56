import type { Connection } from "./connection.js";

/** What the window remembers between launches, as JSON by name. */
export class PreferenceStore {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  async all(): Promise<Record<string, unknown>> {
    const rows = await this.connection.read((sql) =>
      sql.all<{ name: string; value: string }>("SELECT name, value FROM preferences"),
    );
    return Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value)]));
  }

  set(values: Record<string, unknown>): Promise<void> {
    return this.connection.write(async (sql) => {
      for (const [name, value] of Object.entries(values))
        await sql.run("INSERT OR REPLACE INTO preferences VALUES (?, ?)", name, JSON.stringify(value ?? null));
    });
  }
}
