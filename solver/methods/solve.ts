import type { Progress, Result } from "../case/result.js";
import type { Case } from "../case/schema.js";
import type { Settings } from "../case/settings.js";
import { emptyResult } from "./empty-result.js";
import type { Workers } from "./workers.js";

export interface SolveOptions {
  workers?: Workers;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export async function solve(_study: Case, settings: Settings, _options: SolveOptions = {}): Promise<Result> {
  return { ...emptyResult(settings, "failed"), notes: ["No method is available."] };
}
