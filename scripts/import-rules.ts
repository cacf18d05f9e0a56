import { posix } from "node:path";

const SOLVER_CORE = ["solver/case", "solver/network", "solver/engines", "solver/model"];
const BELOW_WORKBENCH = ["solver", "presentation", "db", "main/formats", "main/workers", "node:"];

/** What each part may import besides itself. A `type:` entry allows only types. Libraries not named in `HOMES` are free. */
const ALLOWED: Record<string, string[]> = {
  "solver/case": [],
  "solver/network": ["solver/case"],
  "solver/engines": ["solver/case"],
  "solver/model": SOLVER_CORE,
  // Types only, so that a fault in what the model runs cannot hide in the audit too.
  "solver/audit": ["type:solver/case"],
  "solver/diagnosis": SOLVER_CORE,
  "solver/methods": [...SOLVER_CORE, "solver/audit", "solver/diagnosis"],
  "solver/scenarios": ["solver"],
  "solver/studies": ["solver"],
  presentation: ["solver/case"],
  db: ["solver/case", "node:"],
  "main/formats": ["solver", "presentation", "node:"],
  "main/workers": ["solver", "node:"],
  "main/workbench": BELOW_WORKBENCH,
  "main/web": [...BELOW_WORKBENCH, "main/workbench"],
  "main/electron": [...BELOW_WORKBENCH, "main/workbench"],
  // Its `start` command opens the other two front ends.
  "main/cli": [...BELOW_WORKBENCH, "main/workbench", "main/web", "main/electron"],
  renderer: ["solver/case", "presentation", "type:main/workbench", "type:main/formats", "type:main/electron"],
};

/** Libraries that only one part may know. */
const HOMES: Record<string, string> = { electron: "main/electron", sqlite3: "db", highs: "solver/engines" };

const IMPORT = /\b(?:import|export)\s+(type\s)?[^;"]*?\bfrom\s+"([^"]+)"|\b(?:import|require)\s*\(?\s*"([^"]+)"/g;

const isIn = (path: string, part: string): boolean => `${path}/`.startsWith(part.endsWith(":") ? part : `${part}/`);

/** What a source file imports: a path from the project's root, a `node:` module or a library. */
function importsOf(file: string, source: string): { target: string; isLibrary: boolean; isType: boolean }[] {
  return [...source.matchAll(IMPORT)].map(([, type, named, bare]) => {
    const specifier = named ?? bare;
    const target = specifier.startsWith(".") ? posix.join(posix.dirname(file), specifier) : specifier;
    return { target, isLibrary: !/^(\.|node:)/.test(specifier), isType: type !== undefined };
  });
}

/** The imports of one source file that point the wrong way. */
export function importFaults(file: string, source: string): string[] {
  const part = Object.keys(ALLOWED).find((name) => isIn(file, name));
  if (!part) return [`${file} lies in no part of the layout`];
  return importsOf(file, source).flatMap(({ target, isLibrary, isType }) => {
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

/** Each cycle of imports among some source files, as "a → b → a". Imports of types count too. */
export function importCycles(sources: ReadonlyMap<string, string>): string[] {
  const stemOf = (path: string): string => path.replace(/\.[jt]sx?$/, "");
  const fileOf = new Map([...sources.keys()].map((file) => [stemOf(file), file]));
  const cycles = new Set<string>();
  const visited = new Set<string>();
  const visit = (file: string, trail: string[]): void => {
    if (trail.includes(file)) cycles.add([...trail.slice(trail.indexOf(file)), file].join(" → "));
    if (visited.has(file)) return;
    visited.add(file);
    for (const { target } of importsOf(file, sources.get(file) ?? "")) {
      const imported = fileOf.get(stemOf(target));
      if (imported) visit(imported, [...trail, file]);
    }
  };
  for (const file of sources.keys()) visit(file, []);
  return [...cycles];
}
