/** Stands in for a figure that a run does not have. */
export const NO_VALUE = "–";

/** With thousands separators and a true minus sign. What rounds to zero has no sign. */
export function formatNumber(value: number | undefined, decimals = 0): string {
  if (value === undefined || !Number.isFinite(value)) return NO_VALUE;
  // `Intl` would take 20 ms to load, which a solve on the command line would notice.
  const digits = Math.abs(value)
    .toFixed(decimals)
    .replace(/(?<!\.\d*)\B(?=(\d{3})+\b)/g, ",");
  return value < 0 && /[1-9]/.test(digits) ? `−${digits}` : digits;
}

/** Three or four significant digits, down to a thousandth: 12,345 and 24.8 and 0.007. */
export function formatQuantity(value: number | undefined): string {
  const size = Math.abs(value ?? 0);
  if (size >= 1000 || size < 0.0005) return formatNumber(value);
  return formatNumber(value, size >= 10 ? 1 : size >= 0.1 ? 2 : 3);
}

/** Puts a unit around a formatted number, keeping the sign in front. */
function withUnit(text: string, before: string, after: string): string {
  if (text === NO_VALUE) return text;
  return text.startsWith("−") ? `−${before}${text.slice(1)}${after}` : `${before}${text}${after}`;
}

/** Whole dollars from $1,000 up, and cents below, unless `decimals` says otherwise. */
export function formatMoney(dollars: number | undefined, decimals?: number): string {
  const size = Math.abs(dollars ?? 0);
  return withUnit(formatNumber(dollars, decimals ?? (size >= 1000 || size < 0.005 ? 0 : 2)), "$", "");
}

/** For a table of amounts: all with cents or all without, as suits their total. */
export function moneyBeside(total: number | undefined): (dollars: number | undefined) => string {
  return (dollars) => formatMoney(dollars, Math.abs(total ?? 0) >= 1000 ? 0 : 2);
}

export const formatMw = (mw: number | undefined): string => withUnit(formatQuantity(mw), "", " MW");
export const formatMwh = (mwh: number | undefined): string => withUnit(formatQuantity(mwh), "", " MWh");

const isUnderOne = (value: number): boolean => Math.abs(value) < 1 && Math.abs(value) >= 5e-7;
/** For EVs, which may be one car or a million: under 1 MW it is in kW. */
export const formatPower = (mw: number): string => (isUnderOne(mw) ? `${formatQuantity(1000 * mw)} kW` : formatMw(mw));
export const formatEnergy = (mwh: number): string => `${formatPower(mwh)}h`;

export const formatTonnes = (tonnes: number | undefined): string => withUnit(formatQuantity(tonnes), "", " t");
export const formatPrice = (price: number | undefined): string => withUnit(formatNumber(price, 2), "$", "/MWh");

/** A share from 0 to 1, as a percentage. */
export function formatPercent(share: number | undefined, decimals = 0): string {
  return withUnit(formatNumber(share === undefined ? undefined : share * 100, decimals), "", "%");
}

/** For what may be vanishingly small, such as a mismatch: "3.2e-9", and otherwise like any quantity. */
export function formatSmall(value: number | undefined): string {
  return value && Math.abs(value) < 1e-3 ? value.toExponential(1).replace(".0e", "e") : formatQuantity(value);
}

/** A relative gap or error: "2e-9" when tiny, and "0.35%" once a planner would notice it. */
export function formatGap(gap: number | undefined): string {
  if (gap === undefined || !Number.isFinite(gap)) return NO_VALUE;
  if (gap <= 0) return "0";
  return gap >= 1e-3 ? formatPercent(gap, 2) : formatSmall(gap);
}

/** Rounded up, since less would claim more than is proven, and as a percentage from a thousandth of one. */
export function formatProvenGap(gap: number | undefined): string {
  if (gap === undefined || !(gap > 1e-5)) return formatGap(gap);
  const decimals = gap >= 1e-3 ? 2 : 3;
  const steps = 10 ** (decimals + 2);
  return formatPercent(Math.ceil(gap * steps - 1e-9) / steps, decimals);
}

/** "0.42 s", "12.5 s", "3 min 20 s" or "1 h 5 min". */
export function formatSeconds(seconds: number | undefined): string {
  if (seconds === undefined || !Number.isFinite(seconds)) return NO_VALUE;
  if (seconds < 59.95) return `${formatNumber(seconds, seconds < 10 ? 2 : 1)} s`;
  const whole = Math.round(seconds);
  const rest = (amount: number, unit: string): string => (amount > 0 ? ` ${amount} ${unit}` : "");
  if (whole < 3600) return `${Math.floor(whole / 60)} min${rest(whole % 60, "s")}`;
  return `${Math.floor(whole / 3600)} h${rest(Math.floor((whole % 3600) / 60), "min")}`;
}

/** A difference, with a plus sign when it is a rise that survives rounding. */
export function formatChange(change: number, format: (value: number) => string): string {
  const text = format(change);
  return change > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** "1 fleet", "2,000 buses". */
export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/** A mean over an hour, or a row that stands for part of a car, need not be whole. */
export function formatVehicles(count: number): string {
  return count >= 10 || Number.isInteger(count)
    ? formatCount(Math.round(count), "EV")
    : `${formatNumber(count, 1)} EVs`;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
