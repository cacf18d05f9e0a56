import { readFileSync, writeFileSync } from "node:fs";
import { withFieldTables } from "./field-tables.js";

const PAGE = "docs/case-format.md";
writeFileSync(PAGE, withFieldTables(readFileSync(PAGE, "utf8")));
