import { formatCount } from "../format.js";
import { openGapsNote } from "../summary.js";
import { busHostingReport, hostingReport } from "./hosting-report.js";
import type { StudyReport, StudyResults } from "./points.js";
import { sweepReport } from "./sweep-report.js";
import { plainReport, securityReport, vehiclesReport } from "./variant-reports.js";

function reportOfKind({ definition, ...rest }: StudyResults): StudyReport {
  switch (definition.kind) {
    case "sweep":
      return sweepReport({ ...rest, definition });
    case "hosting":
      return hostingReport({ ...rest, definition });
    case "busHosting":
      return busHostingReport({ ...rest, definition });
    case "security":
      return securityReport({ ...rest, definition });
    case "vehicles":
      return vehiclesReport({ ...rest, definition });
    default:
      return plainReport({ ...rest, definition });
  }
}

/** What a study has found so far. */
export function studyFindings(study: StudyResults): StudyReport {
  const report = reportOfKind(study);
  const costed = study.runs.flatMap(({ outcome }) => (outcome && !outcome.hosting ? [outcome] : []));
  return { ...report, sentences: [...report.sentences, ...openGapsNote(costed)] };
}

/** The same for a reader who does not see the study's progress. */
export function studyReport(study: StudyResults): StudyReport {
  const report = studyFindings(study);
  const open = study.runs.filter(({ outcome }) => !outcome || ["cancelled", "failed"].includes(outcome.status)).length;
  const missing = `${formatCount(open, "run")} of ${study.runs.length} ${open === 1 ? "has" : "have"} no answer.`;
  return open === 0 ? report : { ...report, sentences: [...report.sentences, missing] };
}

/** Each kind of warning once, in the words of the first run that has it. Costs have no bearing on a hosting limit. */
export function studyWarnings({ runs }: StudyResults): string[] {
  const all = runs.flatMap(({ name, outcome }) =>
    (outcome?.warnings ?? []).flatMap(({ kind, text }) =>
      outcome?.hosting && kind !== "security" && kind !== "ratings" ? [] : [{ name, kind, text }],
    ),
  );
  return [...new Set(all.map(({ kind }) => kind))].map((kind) => {
    const [{ name, text }, ...others] = all.filter((warning) => warning.kind === kind);
    if (others.length > 0 && others.length + 1 === runs.length && others.every((other) => other.text === text))
      return text;
    return `${name}${others.length > 0 ? `, like ${formatCount(others.length, "other run")}` : ""}: ${text}`;
  });
}
