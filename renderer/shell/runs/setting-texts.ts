import { readCell, writeCell } from "../../../presentation/spreadsheet/cell-text.js";
import { valueFault } from "../../../solver/case/check-fields.js";
import type { Field } from "../../../solver/case/field.js";
import { SETTING_FIELDS, type Settings } from "../../../solver/case/settings.js";

export type NumberName = keyof typeof SETTING_FIELDS;
export type SettingTexts = Record<NumberName, string>;

const NAMES = Object.keys(SETTING_FIELDS) as NumberName[];

export function settingText(value: number | undefined): string {
  return value && Math.abs(value) < 1e-3 ? value.toExponential() : writeCell(value);
}

export function toTexts(settings: Partial<Settings>): SettingTexts {
  return Object.fromEntries(NAMES.map((name) => [name, settingText(settings[name])])) as SettingTexts;
}

/** Reads a dialog's field by the same rules as a cell of a grid. An empty one has no value. */
export function readNumber(field: Field, text: string): { value?: number; fault?: string } {
  if (text.trim() === "") return {};
  const reading = readCell(field, text);
  const fault = "fault" in reading ? reading.fault : valueFault(field, reading.value);
  return fault ? { fault: `${field.label} ${fault}.` } : { value: (reading as { value: number }).value };
}

/** An empty field is left out, and takes its default. */
export function readTexts(texts: SettingTexts): {
  values: Partial<Record<NumberName, number>>;
  faults: Partial<SettingTexts>;
} {
  const values: Partial<Record<NumberName, number>> = {};
  const faults: Partial<SettingTexts> = {};
  for (const name of NAMES) {
    const { value, fault } = readNumber(SETTING_FIELDS[name], texts[name]);
    if (fault) faults[name] = fault;
    else if (value !== undefined) values[name] = value;
  }
  return { values, faults };
}
