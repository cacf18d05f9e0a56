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
  `
  CREATE TABLE studies (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    case_id INTEGER NOT NULL REFERENCES cases ON DELETE CASCADE,
    name TEXT NOT NULL,
    notes TEXT NOT NULL,
    fingerprint TEXT NOT NULL,
    definition TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    deleted_at INTEGER
  ) STRICT;

  CREATE TABLE study_runs (
    run_id INTEGER PRIMARY KEY REFERENCES runs ON DELETE CASCADE,
    study_id INTEGER NOT NULL REFERENCES studies,
    point TEXT NOT NULL
  ) STRICT;
  CREATE INDEX study_runs_by_study ON study_runs (study_id);

  -- A search for a hosting limit learns its fleet's size only as it ends, and stores that case with its result.
  DROP TRIGGER run_inputs_are_fixed;
  CREATE TRIGGER run_inputs_are_fixed BEFORE UPDATE OF inputs, fingerprint, settings ON runs
  WHEN old.outcome IS NOT NULL OR new.fingerprint != old.fingerprint OR new.settings != old.settings
    OR NOT EXISTS (SELECT 1 FROM study_runs WHERE run_id = old.id AND point ->> 'hostedFleet' IS NOT NULL)
  BEGIN SELECT RAISE(ABORT, 'The inputs of a run cannot change'); END;
  `,
];

/** Lets an older database be read where it cannot be written: the tables that it lacks are made in memory, empty. */
export function standInForMigrations(
  connection: Connection,
  version: number,
  migrations: readonly string[],
): Promise<void> {
  const tables = migrations.slice(version).flatMap((text) => text.match(/CREATE TABLE [^;]+;/g) ?? []);
  const script = tables.join("").replaceAll("CREATE TABLE", "CREATE TEMP TABLE");
  return connection.read((sql) => sql.script(`PRAGMA temp_store = MEMORY; ${script}`));
}

/** Applies every missing migration in one transaction, so that a crash or a fault leaves the old version whole. */
export function migrate(connection: Connection, version: number, migrations: readonly string[]): Promise<void> {
  return connection.write((sql) =>
    sql.script(`${migrations.slice(version).join(";\n")}; PRAGMA user_version = ${migrations.length}`),
  );
}
