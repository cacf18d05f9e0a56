import { execSync } from "node:child_process";
import { lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * `npm install -g` of a git URL builds the package in a temporary clone. By mistake it replaces the global folder, in
 * which it has just put the dependencies, with a link to that clone. It then unpacks through the link and deletes the
 * clone. A real folder with the dependencies mends it.
 */
const { npm_config_global: isGlobal, npm_config_global_prefix: prefix = "" } = process.env;
const installed = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", "gridfleet");
const isTemporaryClone = /[\\/]_cacache[\\/]tmp[\\/]git-clone/.test(process.cwd());
const isLinkedHere = (): boolean =>
  lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink() === true &&
  realpathSync(installed) === realpathSync(".");

if (isGlobal === "true" && isTemporaryClone && isLinkedHere()) {
  const { dependencies, optionalDependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  unlinkSync(installed);
  mkdirSync(installed);
  writeFileSync(
    join(installed, "package.json"),
    JSON.stringify({ dependencies: { ...dependencies, ...peerDependencies }, optionalDependencies }),
  );
  execSync("npm install --prefix . --global=false --ignore-scripts --no-package-lock --no-audit --no-fund", {
    cwd: installed,
    stdio: "inherit",
  });
}
