import { onTestFinished } from "vitest";
import { Connection } from "../../db/connection.js";
import { databasePath, Storage } from "../../db/storage.js";
import { pack } from "../../solver/case/packed.js";
import { resolveSettings } from "../../solver/case/settings.js";
import { removeFolder, scratchFolder } from "../e2e/support/server.js";
import { fixture } from "../support/cases.js";

export const sixBus = () => fixture("six-bus");

export function folderForTest() {
  const folder = scratchFolder();
  onTestFinished(() => removeFolder(folder));
  return folder;
}

export async function withStorage(folder, work, migrations?) {
  const storage = await Storage.open(folder, migrations);
  try {
    return await work(storage);
  } finally {
    await storage.close();
  }
}

/** Goes round the stores, as another program would. */
export async function rawSql(folder, statement) {
  const connection = await Connection.open(databasePath(folder), "write");
  return connection.read((sql) => sql.all(statement)).finally(() => connection.close());
}

export async function addRun(storage, summary, result?) {
  const source = { caseId: summary.id, fingerprint: summary.fingerprint };
  const [run] = await storage.runs.create(source, sixBus(), [{ name: "Run", settings: resolveSettings() }]);
  if (result)
    await storage.runs.finish(run.id, { outcome: { status: "optimal", cost: 1 }, result: pack(result) }, [
      { at: 5, text: "Done" },
    ]);
  return run;
}
