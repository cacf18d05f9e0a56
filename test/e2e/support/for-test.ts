import { onTestFinished } from "vitest";
import { launchApp } from "./app.js";

/** The application in Chromium, closed when the test ends. */
export async function appForTest(options = {}) {
  const app = await launchApp(options);
  onTestFinished(() => app.close());
  return app;
}
