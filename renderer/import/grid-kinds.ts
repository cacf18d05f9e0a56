import type { FileData } from "../../main/workbench/protocol.js";

const SAMPLE_BYTES = 100_000;

/** The start of a file's text, well enough to find ASCII words in UTF-8 and UTF-16. */
const sampleOf = ({ bytes }: FileData): string =>
  new TextDecoder().decode(bytes.subarray(0, SAMPLE_BYTES)).replaceAll("\0", "");

/** Whether a JSON file is a PGLib-UC case, which is imported and not opened. */
export function isPglibUcFile(file: FileData): boolean {
  const sample = sampleOf(file);
  return (
    /"(?:time_periods|thermal_generators|renewable_generators)"\s*:/.test(sample) && !sample.includes("gridfleet-")
  );
}

/** Whether files that were chosen together hold RTS-GMLC's tables, which make one case. */
export function areRtsGmlcFiles(files: FileData[]): boolean {
  const samples = files.filter(({ name }) => /\.csv$/i.test(name)).map(sampleOf);
  return [/MW Load.*MW Shunt G/i, /GEN UID.*HR_avg_0/i].every((header) => samples.some((text) => header.test(text)));
}
