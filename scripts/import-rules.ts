import { posix } from "node:path";

const SOLVER_CORE = ["solver/case", "solver/network", "solver/engines", "solver/model"];
const BELOW_WORKBENCH = ["solver", "presentation", "db", "main/formats", "main/workers", "node:"];

/** What each part may import besides itself. A `type:` entry allows only types. Libraries not named in `HOMES` are free. */
const ALLOWED: Record<string, string[]> = {
  "solver/case": [],
  "solver/network": ["solver/case"],
  "solver/engines": ["solver/case"],
  "solver/model": SOLVER_CORE,
  "solver/audit": ["solver/case", "solver/network"],
  "solver/diagnosis": SOLVER_CORE,
  "solver/methods": [...SOLVER_CORE, "solver/audit", "solver/diagnosis"],
  "solver/scenarios": ["solver"],
  presentation: ["solver/case"],
  db: ["solver/case", "node:"],
  "main/formats": ["solver", "presentation", "node:"],
  "main/workers": ["solver", "node:"],
  "main/workbench": BELOW_WORKBENCH,
  "main/web": [...BELOW_WORKBENCH, "main/workbench"],
  "main/electron": [...BELOW_WORKBENCH, "main/workbench"],
  // Its `start` command opens the other two doors.
  "main/cli": [...BELOW_WORKBENCH, "main/workbench", "main/web", "main/electron"],
  renderer: ["solver/case", "presentation", "type:main/workbench", "type:main/formats", "type:main/electron"],
};

/** Libraries that only one part may know. */
const HOMES: Record<string, string> = { electron: "main/electron", sqlite3: "db", highs: "solver/engines" };

const IMPORT = /\b(?:import|export)\s+(type\s)?[^;"]*?\bfrom\s+"([^"]+)"|\b(?:import|require)\s*\(?\s*"([^"]+)"/g;

const isIn = (path: string, part: string): boolean => `${path}/`.startsWith(part.endsWith(":") ? part : `${part}/`);

/** The imports of one source file that point the wrong way. */
export function importFaults(file: string, source: string): string[] {
  const part = Object.keys(ALLOWED).find((name) => isIn(file, name));
  if (!part) return [`${file} lies in no part of the layout`];
  return [...source.matchAll(IMPORT)].flatMap(([, isType, named, bare]) => {
    const specifier = named ?? bare;
    const isLibrary = !/^(\.|node:)/.test(specifier);
    const target = specifier.startsWith(".") ? posix.join(posix.dirname(file), specifier) : specifier;
    const allowed = [
      part,
      "package.json",
      ...ALLOWED[part].map((entry) => (isType ? entry.replace("type:", "") : entry)),
    ];
    const isAllowed = isLibrary
      ? (HOMES[target.split("/")[0]] ?? part) === part
      : allowed.some((entry) => isIn(target, entry));
    return isAllowed ? [] : [`${file} may not import ${target}`];
  });
}
