import type { JSX } from "preact";
import type { ImportOutcome } from "../../main/formats/import-types.js";
import { type OptionProps, OptionSelect } from "./option-controls.js";

const AUTOMATIC: [undefined, string] = [undefined, "Automatic"];
const ENCODINGS: [string, string][] = [
  ["windows-1252", "Western"],
  ["windows-1250", "Central European"],
  ["windows-1251", "Cyrillic"],
  ["windows-1253", "Greek"],
  ["windows-1254", "Turkish"],
  ["windows-1255", "Hebrew"],
  ["windows-1256", "Arabic"],
  ["windows-1257", "Baltic"],
  ["macintosh", "Mac Roman"],
  ["gbk", "Chinese, simplified"],
  ["big5", "Chinese, traditional"],
  ["shift_jis", "Japanese"],
  ["euc-kr", "Korean"],
];
const ZONES = [...new Set(["UTC", ...Intl.supportedValuesOf("timeZone")])].map((zone): [string, string] => [
  zone,
  zone,
]);
const STEPS = [5, 10, 15, 30, 60].map((minutes): [number, string] => [minutes, `${minutes} minutes`]);

/** What a file may leave in doubt. Messages about such doubts name these controls. */
export function ReadingOptions({ outcome, ...props }: OptionProps & { outcome: ImportOutcome }): JSX.Element {
  const isTable = outcome.kind === "sheet" || outcome.kind === "book";
  return (
    <div class="import-controls import-reading">
      {isTable && (
        <OptionSelect
          {...props}
          name="decimal"
          label="Decimal mark"
          choices={[AUTOMATIC, ["point", "Point: 1,234.5"], ["comma", "Comma: 1.234,5"]]}
        />
      )}
      <OptionSelect {...props} name="encoding" label="Encoding" choices={[AUTOMATIC, ...ENCODINGS]} />
      {(outcome.preview?.hourly || outcome.kind === "book") && (
        <>
          <OptionSelect
            {...props}
            name="dates"
            label="Date order"
            choices={[AUTOMATIC, ["day-first", "Day first: 31/12"], ["month-first", "Month first: 12/31"]]}
          />
          <OptionSelect {...props} name="zone" label="Time zone" choices={[[undefined, "As in the file"], ...ZONES]} />
        </>
      )}
      {(outcome.preview?.isHourly || outcome.kind === "book") && (
        <>
          <OptionSelect
            {...props}
            name="stamps"
            label="Times mark"
            choices={[AUTOMATIC, ["start", "Period starts"], ["end", "Period ends"]]}
          />
          <OptionSelect {...props} name="stepMinutes" label="Period length" choices={[AUTOMATIC, ...STEPS]} />
          <OptionSelect
            {...props}
            name="values"
            label="Values are"
            choices={[AUTOMATIC, ["mw", "Power"], ["factors", "Factors"]]}
          />
          <OptionSelect
            {...props}
            name="short"
            label="If too short"
            choices={[
              [undefined, "Refuse it"],
              ["repeat", "Repeat it"],
            ]}
          />
        </>
      )}
    </div>
  );
}
