import { isToldFromZero, sharersOf } from "../../../presentation/compare/savings.js";
import { FIGURES } from "../../../presentation/figures.js";
import { CHOICE_LABELS } from "../../../presentation/setting-labels.js";
import { failureText } from "../../../presentation/studies/hosting-report.js";
import {
  obstacleOf,
  type PointRun,
  Points,
  type StudyResults,
  verdictOf,
} from "../../../presentation/studies/points.js";
import { studyReport, studyWarnings } from "../../../presentation/studies/study-report.js";
import { QUANTITIES, type StudyDefinition } from "../../../solver/case/studies.js";
import { type OutCell, type OutSheet, withUnit } from "./out-sheet.js";

type Column = [header: string, of: (run: PointRun) => OutCell];

const finite = (value: number): number | undefined => (Number.isFinite(value) ? value : undefined);

function sheet(name: string, headers: string[], rows: OutCell[][]): OutSheet {
  return { name, headers, rows: () => rows, keyColumns: 1, isRounded: true };
}

function variantHeader(definition: StudyDefinition): string {
  if (definition.kind === "busHosting") return "Bus";
  if (definition.kind !== "sweep") return "Variant";
  const { label, unit } = QUANTITIES[definition.quantity];
  return withUnit(label, unit);
}

function runSheet({ definition }: StudyResults, { runs }: Points): OutSheet {
  const all: Column[] = [
    ["Run", ({ name }) => name],
    [variantHeader(definition), ({ point }) => point?.variant],
    ["Policy", ({ settings }) => CHOICE_LABELS.policy[settings.policy]],
    ["Verdict", verdictOf],
    ["Hosted vehicles", ({ outcome }) => outcome?.hosting?.vehicles],
    ["Hosting verdict", ({ outcome }) => outcome?.hosting?.status],
    ["Infeasible at (vehicles)", ({ outcome }) => outcome?.hosting?.failsAtVehicles],
    ["Proven lower bound ($)", ({ outcome }) => outcome?.lowerBound],
    ...Object.entries(FIGURES).map(
      ([name, { label, unit }]): Column => [withUnit(label, unit), ({ outcome }) => outcome?.figures?.[name]],
    ),
    [
      "Cause",
      (run) => (run.outcome?.hosting ? failureText(run.outcome.hosting, Infinity) : obstacleOf(run)) || undefined,
    ],
  ];
  const columns = all.filter(([, of], index) => index === 0 || runs.some((run) => of(run) !== undefined));
  return sheet(
    "Runs",
    columns.map(([header]) => header),
    runs.map((run) => columns.map(([, of]) => of(run))),
  );
}

function savingSheets({ definition }: StudyResults, points: Points): OutSheet[] {
  // The runs of a hosting study serve fleets of different sizes.
  if (points.runs.some(({ point }) => point?.hostedFleet !== undefined)) return [];
  const rows = points.variants.flatMap((variant) =>
    points.steps.flatMap(([policy, stricter]) => {
      const [saving, point] = [points.saving(variant, policy, stricter), points.at(variant, policy)?.point];
      if (!saving || !point) return [];
      const sharers = sharersOf(point);
      const names = [policy, stricter].map((name) => CHOICE_LABELS.policy[name]);
      const range = [finite(saving.low), finite(saving.high), isToldFromZero(saving)];
      return [[variant, ...names, saving.value, ...range, sharers && saving.value / sharers[0], sharers?.[1]]];
    }),
  );
  const figures = ["Saving ($)", "Proven least ($)", "Proven most ($)", "Told from zero", "Saving each ($)", "Each"];
  return rows.length > 0 ? [sheet("Savings", [variantHeader(definition), "Policy", "Against", ...figures], rows)] : [];
}

/** A study's findings in words, and its runs' figures and savings as numbers. */
export function studySheets(study: StudyResults, title: string): OutSheet[] {
  const points = new Points(study);
  const texts = [
    ...studyReport(study).sentences.map((text) => ["Finding", text]),
    ...studyWarnings(study).map((text) => ["Warning", text]),
    ["Notes", study.notes],
  ];
  return [
    sheet("Study", ["Item", "Text"], [["Study", title], ...texts.filter(([, text]) => text !== "")]),
    runSheet(study, points),
    ...savingSheets(study, points),
  ];
}
