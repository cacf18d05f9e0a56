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

export function toTexts(settings: Settings): SettingTexts {
  return Object.fromEntries(NAMES.map((name) => [name, settingText(settings[name])])) as SettingTexts;
}

/** Reads the dialog's fields by the same rules as a cell of a grid. An empty one takes its default. */
export function readTexts(texts: SettingTexts): {
  values: Partial<Record<NumberName, number>>;
  faults: Partial<SettingTexts>;
} {
  const values: Partial<Record<NumberName, number>> = {};
  const faults: Partial<SettingTexts> = {};
  for (const name of NAMES) {
    if (texts[name].trim() === "") continue;
    const field: Field = SETTING_FIELDS[name];
    const reading = readCell(field, texts[name]);
    const fault = "fault" in reading ? reading.fault : valueFault(field, reading.value);
    if (fault) faults[name] = `${field.label} ${fault}.`;
    else if ("value" in reading) values[name] = reading.value as number;
  }
  return { values, faults };
}
