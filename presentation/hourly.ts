export const highest = (values: readonly number[]): number =>
  values.reduce((most, value) => Math.max(value, most), -Infinity);
export const lowest = (values: readonly number[]): number =>
  values.reduce((least, value) => Math.min(value, least), Infinity);

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

export function hourly<T>(hours: number, valueAt: (hour: number) => T): T[] {
  return Array.from({ length: hours }, (_, hour) => valueAt(hour));
}

/** Adds series up, hour by hour. */
export function hourlyTotal(hours: number, series: readonly ArrayLike<number>[]): number[] {
  const total = new Array<number>(hours).fill(0);
  for (const values of series) for (let hour = 0; hour < hours; hour++) total[hour] += values[hour];
  return total;
}

/** A copy with the greatest score first. Ties keep their order. */
export function rankBy<T>(items: readonly T[], score: (item: T) => number): T[] {
  return items
    .map((item) => ({ item, points: score(item) }))
    .sort((a, b) => b.points - a.points)
    .map(({ item }) => item);
}
