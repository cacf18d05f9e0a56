import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { findBrowser } from "./find-browser.js";

/** Gets the tests a Chromium if the machine has none: Debian's where we may install it, and otherwise Playwright's. */
const mayUseApt = process.getuid?.() === 0 && existsSync("/usr/bin/apt-get");
const installers = [
  ...(mayUseApt ? ["apt-get update -qq && apt-get install -y -qq --no-install-recommends chromium"] : []),
  "npx playwright-core install --no-shell chromium",
];

for (const command of installers) {
  if (findBrowser()) break;
  console.log(`The tests need Chromium, and none was found. Running: ${command}`);
  spawnSync(command, { shell: true, stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
}
if (!findBrowser()) {
  console.error("Install Chromium, Chrome or Edge, or set GRIDFLEET_TEST_BROWSER to the path of one.");
  process.exitCode = 1;
}
