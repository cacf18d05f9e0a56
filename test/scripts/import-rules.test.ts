import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { importFaults } from "../../scripts/import-rules.js";

it("finds every import of the source pointing the right way", () => {
  const files = ["solver", "db", "main", "presentation", "renderer"]
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
    )
    .filter((file) => /\.tsx?$/.test(file));
  expect(files.length).toBeGreaterThan(100);
  expect(files.flatMap((file) => importFaults(file, readFileSync(file, "utf8")))).toEqual([]);
});

it.each([
  ["solver/audit/a.ts", 'import { Grid } from "../model/grid.js";'],
  ["solver/methods/a.ts", 'import {\n  readFileSync,\n} from "node:fs";'],
  ["db/a.ts", 'export { api } from "../main/workbench/api.js";'],
  ["renderer/a.tsx", 'import { api } from "../main/workbench/api.js";'],
  ["main/workbench/a.ts", 'const { app } = await import("electron");'],
  ["main/web/a.ts", 'import "sqlite3";'],
  ["main/elsewhere/a.ts", ""],
])("refuses in %s: %s", (file, source) => expect(importFaults(file, source)).toHaveLength(1));
