import { readsTwoWays } from "../../../presentation/spreadsheet/number-text.js";
import { scaled } from "../../../presentation/spreadsheet/units.js";
import type { Cell } from "./sheet.js";
import { walkXml } from "./xml.js";

export type NumberKind = "plain" | "percent" | "date" | "time" | "duration";

const DAY_SECONDS = 86_400;
/** Spreadsheets count days from 30 December 1899, or on old Macs from 1 January 1904. */
const DAYS_BEFORE_1970 = 25_569;
export const DAYS_BEFORE_1904 = 1462;
const LAST_DAY = 2_958_465;

function builtInKind(id: number): NumberKind {
  if (id === 9 || id === 10) return "percent";
  if (id === 46) return "duration";
  if ((id >= 18 && id <= 21) || id === 45 || id === 47) return "time";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "date" : "plain";
}

function kindOfCode(code: string): NumberKind {
  if (/\[(?:h+|m+)\]/i.test(code)) return "duration";
  const symbols = code.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|general/gi, "");
  if (symbols.includes("%")) return "percent";
  if (/[dy]|mmm/i.test(symbols)) return "date";
  return /[hs]/i.test(symbols) ? "time" : "plain";
}

/** How each cell style shows a number. */
export function readNumberKinds(stylesXml: string, source: string): NumberKind[] {
  const codes = new Map<string | undefined, string>();
  const kinds: NumberKind[] = [];
  let section = "";
  walkXml(stylesXml, source, {
    open(tag, attribute) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(tag)) section = tag;
      const id = attribute("numFmtId");
      if (tag === "numFmt" && section === "numFmts") codes.set(id, attribute("formatCode") ?? "");
      if (tag === "xf" && section === "cellXfs") {
        const code = codes.get(id);
        kinds.push(code === undefined ? builtInKind(Number(id)) : kindOfCode(code.slice(0, 255)));
      }
    },
  });
  return kinds;
}

/** A spreadsheet's day number as "2026-07-06 05:00:00". */
export function serialDateText(days: number): string {
  const ms = Math.round((days - DAYS_BEFORE_1970) * DAY_SECONDS) * 1000;
  return new Date(ms).toISOString().slice(0, 19).replace("T", " ").replace(" 00:00:00", "");
}

/** A number as its cell shows it where that changes its meaning: 0.25 is 06:00 as a time, and 25% as a percentage. */
export function shownAs(kind: NumberKind, value: number, epochDays: number): Cell {
  if (kind === "percent") {
    const percent = String(scaled(value, 100));
    return `${percent}${readsTwoWays(percent) ? "0" : ""}%`;
  }
  if (kind === "plain" || value < 0 || value + epochDays > LAST_DAY) return value;
  if (kind !== "duration" && value >= (kind === "date" ? 1 : 366)) return serialDateText(value + epochDays);
  const total = Math.round(value * DAY_SECONDS);
  // Typed to five decimals, a day's fraction misses its minute by up to a second.
  const seconds = Math.abs(total - 60 * Math.round(total / 60)) <= 1 ? 60 * Math.round(total / 60) : total;
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, ...(seconds % 60 ? [seconds % 60] : [])];
  return parts.map((part) => String(part).padStart(2, "0")).join(":");
}
