import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { importCycles, importFaults } from "../../scripts/import-rules.js";

const sources = new Map(
  ["solver", "db", "main", "presentation", "renderer"]
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`),
    )
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => [file, readFileSync(file, "utf8")]),
);

it("finds every import of the source pointing the right way", () => {
  expect(sources.size).toBeGreaterThan(100);
  expect([...sources].flatMap(([file, source]) => importFaults(file, source))).toEqual([]);
});

it("finds no cycle among the imports of the source", () => expect(importCycles(sources)).toEqual([]));

it.each([
  ["solver/audit/a.ts", 'import { Grid } from "../model/grid.js";'],
  ["solver/audit/a.ts", 'import { itinerary } from "../case/itinerary.js";'],
  ["solver/audit/a.ts", 'import { type Case, CASE_FIELDS } from "../case/schema.js";'],
  ["solver/audit/a.ts", 'import type { Network } from "../network/network.js";'],
  ["solver/methods/a.ts", 'import {\n  readFileSync,\n} from "node:fs";'],
  ["db/a.ts", 'export { api } from "../main/workbench/api.js";'],
  ["renderer/a.tsx", 'import { api } from "../main/workbench/api.js";'],
  ["main/workbench/a.ts", 'const { app } = await import("electron");'],
  ["main/web/a.ts", 'import "sqlite3";'],
  ["main/elsewhere/a.ts", ""],
])("refuses in %s: %s", (file, source) => expect(importFaults(file, source)).toHaveLength(1));

it("finds a cycle, also through a type, and none where two paths merely meet", () => {
  const files = {
    "db/a.ts": 'import { b } from "./b.js"; import { c } from "./sub/c.js";',
    "db/b.tsx": 'import { c } from "./sub/c.js";',
    "db/sub/c.ts": "",
  };
  expect(importCycles(new Map(Object.entries(files)))).toEqual([]);
  files["db/sub/c.ts"] = 'import type { B } from "../b.js";';
  expect(importCycles(new Map(Object.entries(files)))).toEqual(["db/b.tsx → db/sub/c.ts → db/b.tsx"]);
});
