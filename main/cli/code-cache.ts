import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const cachePathOf = (bundle: string): string => `${bundle}.cache`;

function scriptOf(bundle: string, cachedData?: Buffer): Script {
  const source = `(function (require, module, __filename, __dirname) {${readFileSync(bundle, "utf8")}\n})`;
  return new Script(source, { filename: bundle, cachedData });
}

/** Compiles every function of a bundle ahead of time. A small solve otherwise spends a fifth of its time on that. */
export function writeCodeCache(bundle: string): void {
  setFlagsFromString("--no-lazy");
  const script = scriptOf(bundle);
  // V8 takes a cache only under the flags that it was written with.
  setFlagsFromString("--lazy");
  writeFileSync(cachePathOf(bundle), script.createCachedData());
}

/** Loads a bundle with its code cache, if it has one. V8 passes over the cache of another version. */
export function loadBundle<Exports>(bundle: string): Exports {
  const require = createRequire(bundle);
  if (!existsSync(cachePathOf(bundle))) return require(bundle);
  const module = { exports: {} };
  scriptOf(bundle, readFileSync(cachePathOf(bundle))).runInThisContext()(require, module, bundle, dirname(bundle));
  return module.exports as Exports;
}
