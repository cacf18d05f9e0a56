import { caveatsOf } from "../../../presentation/caveats.js";
import { FIGURES } from "../../../presentation/figures.js";
import { scenarioView } from "../../../presentation/scenario-view.js";
import { type Bytes, pack, unpack } from "../../../solver/case/packed.js";
import { hasSchedule, type Progress, type Result } from "../../../solver/case/result.js";
import type { DrawProgress } from "../../../solver/case/scenario-reports.js";
import type { Case } from "../../../solver/case/schema.js";
import type { Settings } from "../../../solver/case/settings.js";
import type { RunOutcome, StudyPoint } from "../../../solver/case/studies.js";
import { findHostingLimit, type HostedCase } from "../../../solver/studies/hosting.js";
import type { JobTools } from "../../workers/messages.js";

/** Large things are packed both ways, so that the main process only relays bytes. */
export interface SolveJob {
  inputs: Uint8Array;
  settings: Settings;
  point?: StudyPoint;
  /** What its study did to the inputs. It goes into the result, and so into every export. */
  studyNotes?: string;
  /** The result of a run of the same inputs under a stricter policy. */
  startFrom?: Uint8Array;
}

export interface Solved {
  outcome: RunOutcome;
  result: Bytes;
  /** The case at its hosting limit. */
  inputs?: Bytes;
  notes: string[];
}

export type RunProgress = Progress | ({ kind: "step" } & DrawProgress);

const finite = (value?: number): number | undefined => (Number.isFinite(value) ? value : undefined);

/** The key figures are kept with a study's runs, so that its charts need not load every result. */
function figuresOf(study: Case, result: Result): Pick<RunOutcome, "figures" | "warnings"> {
  if (!hasSchedule(result)) return {};
  const view = scenarioView({ study, result });
  return {
    figures: Object.fromEntries(Object.entries(FIGURES).map(([name, { of }]) => [name, finite(of(view))])),
    // A study shows gaps in its own way, as ranges.
    warnings: caveatsOf(view).filter(({ kind }) => kind !== "gap"),
  };
}

export async function run(
  { inputs, settings, point, studyNotes, startFrom }: SolveJob,
  onProgress: (progress: RunProgress) => void,
  tools: JobTools,
): Promise<Solved> {
  const given = unpack<Case>(inputs);
  const solve: JobTools["solve"] = (study, chosen, options) =>
    tools.solve(study, chosen, point?.inOneProcess ? { ...options, workers: undefined } : options);
  const { study, result, hosting }: Omit<HostedCase, "hosting"> & Partial<HostedCase> =
    point?.hostedFleet === undefined
      ? {
          study: given,
          result: await solve(given, settings, { startFrom: startFrom && unpack<Result>(startFrom) }),
        }
      : await findHostingLimit(given, point.hostedFleet, settings, {
          solve,
          enough: tools.enough,
          onProgress: (step) => onProgress({ kind: "step", ...step }),
        });
  const { status, cost, lowerBound, gap, iterations, seconds, notes, causes } = result;
  const outcome: RunOutcome = {
    status,
    cost: finite(cost),
    lowerBound: finite(lowerBound),
    gap: finite(gap),
    iterations,
    seconds,
    reason: status === "failed" ? notes.at(-1) : undefined,
    ...(point && { causes, hosting, ...figuresOf(study, result) }),
  };
  return {
    outcome,
    result: pack(studyNotes ? { ...result, notes: [studyNotes, ...notes] } : result),
    inputs: study === given ? undefined : pack(study),
    notes: [...notes, ...(hosting ?? result).causes.map(({ message }) => message)],
  };
}
