import type { Connection } from "./connection.js";

/** "GFLT", which marks the file as ours. */
export const APPLICATION_ID = 0x47464c54;

/** Migration n takes the database from version n − 1 to n. Add to the end, and never change one that was released. */
export const MIGRATIONS: readonly string[] = [
  `
  PRAGMA application_id = ${APPLICATION_ID};

  -- Everything large lives here under its SHA-256, so that lists read only small rows and equal inputs are kept once.
  CREATE TABLE documents (digest TEXT PRIMARY KEY, content BLOB NOT NULL) STRICT;

  CREATE TABLE cases (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    draft TEXT NOT NULL REFERENCES documents,
    fingerprint TEXT NOT NULL,
    updated_at INTEGER NOT NULL,
    deleted_at INTEGER
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
    name TEXT NOT NULL,
    notes TEXT NOT NULL DEFAULT '',
    inputs TEXT NOT NULL REFERENCES documents,
    fingerprint TEXT NOT NULL,
    settings TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    outcome TEXT,
    result TEXT REFERENCES documents,
    deleted_at INTEGER
  ) STRICT;
  CREATE INDEX runs_by_case ON runs (case_id);

  CREATE TABLE run_log (
    run_id INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
    at INTEGER NOT NULL,
    text TEXT NOT NULL
  ) STRICT;
  CREATE INDEX run_log_by_run ON run_log (run_id);

  -- The latest out-of-sample check of a run, as JSON.
  CREATE TABLE run_checks (run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE, report TEXT NOT NULL) STRICT;

  CREATE TABLE preferences (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  CREATE TRIGGER documents_are_fixed BEFORE UPDATE ON documents
  BEGIN SELECT RAISE(ABORT, 'A document cannot change'); END;

  CREATE TRIGGER run_inputs_are_fixed BEFORE UPDATE OF inputs, fingerprint, settings ON runs
  BEGIN SELECT RAISE(ABORT, 'The inputs of a run cannot change'); END;

  CREATE TRIGGER run_results_are_fixed BEFORE UPDATE OF outcome, result ON runs WHEN old.outcome IS NOT NULL
  BEGIN SELECT RAISE(ABORT, 'The result of a run cannot change'); END;
  `,
];

/** Applies every missing migration in one transaction, so that a crash or a fault leaves the old version whole. */
export function migrate(connection: Connection, version: number, migrations: readonly string[]): Promise<void> {
  return connection.write((sql) =>
    sql.script(`${migrations.slice(version).join(";\n")}; PRAGMA user_version = ${migrations.length}`),
  );
}
