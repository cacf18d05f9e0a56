import { chromium } from "playwright-core";
import { findBrowser } from "../../../scripts/find-browser.js";

export function launchBrowser() {
  return chromium.launch({ executablePath: findBrowser(), args: ["--disable-gpu", "--disable-quic"] });
}
