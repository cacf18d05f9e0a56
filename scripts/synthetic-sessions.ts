import type { Session } from "../solver/case/schema.js";
import { type Random, randomStream, standardNormal } from "../solver/scenarios/random.js";

type Spread = [mean: number, deviation: number];

/** How one group of drivers charges. All figures are assumed. */
interface Habit {
  group: string;
  buses: string[];
  /** On a weekday, and on Saturday or Sunday. */
  sessionsPerDay: [number, number];
  arrivalHour: Spread;
  stayHours: Spread;
  energyKwh: Spread;
  chargersKw: number[];
  feedBackShare: number;
}

// biome-ignore format: a table
const HABITS: Habit[] = [
  { group: "Home", buses: ["3", "4", "5"], sessionsPerDay: [230, 190], arrivalHour: [18.3, 1.8], stayHours: [13, 1.8], energyKwh: [14, 6], chargersKw: [3.7, 7.4, 7.4, 11], feedBackShare: 0.4 },
  { group: "Work", buses: ["1", "2"], sessionsPerDay: [130, 15], arrivalHour: [8.2, 1], stayHours: [8.4, 1.2], energyKwh: [11, 5], chargersKw: [7.4, 11], feedBackShare: 0.2 },
  { group: "Depot", buses: ["6"], sessionsPerDay: [35, 10], arrivalHour: [17, 1], stayHours: [13, 0.8], energyKwh: [38, 10], chargersKw: [11, 22], feedBackShare: 1 },
  { group: "Fast charging", buses: ["2", "4"], sessionsPerDay: [45, 65], arrivalHour: [14, 3.5], stayHours: [0.6, 0.15], energyKwh: [26, 8], chargersKw: [50, 150], feedBackShare: 0 },
];
const VEHICLES_PER_ROW = 20;
const EFFICIENCY = 0.92;
const FEED_BACK = { maxDrainKwh: 12, dischargeCost: 12 };
/** How much of what the charger could give in a stay a driver may need. */
const MOST_USE = 0.9;

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));

/** A stay that crosses an edge of the horizon is cut there, and keeps that share of its energy. */
function drawSession(habit: Habit, day: number, hours: number, random: Random): Omit<Session, "id">[] {
  const draw = ([mean, deviation]: Spread): number =>
    mean + deviation * Math.max(-2, Math.min(2, standardNormal(random)));
  const pick = <T>(items: T[]): T => items[Math.floor(random() * items.length)];
  const [arrival, stayHours] = [24 * day + draw(habit.arrivalHour), draw(habit.stayHours)];
  const [bus, maxChargeKw, feedsBack] = [pick(habit.buses), pick(habit.chargersKw), random() < habit.feedBackShare];
  const meanKw = Math.min(draw(habit.energyKwh) / stayHours, MOST_USE * EFFICIENCY * maxChargeKw);
  const [start, end] = [rounded(Math.max(0, arrival), 2), rounded(Math.min(hours, arrival + stayHours), 2)];
  if (end - start < 0.25) return [];
  const energyKwh = rounded(meanKw * (end - start), 1);
  const stay = { group: habit.group, bus, start, end, energyKwh, maxChargeKw, efficiency: EFFICIENCY };
  return [{ ...stay, ...(feedsBack && { maxDischargeKw: maxChargeKw, ...FEED_BACK }), count: VEHICLES_PER_ROW }];
}

/** Charging sessions on the six-bus grid from a Monday on, with those that began the evening before. */
export function syntheticSessions(hours: number): Session[] {
  const sessions = HABITS.flatMap((habit) =>
    Array.from({ length: hours / 24 + 1 }, (_, k) => k - 1).flatMap((day) => {
      const random = randomStream(habit.group)(day + 1);
      const length = habit.sessionsPerDay[(day + 7) % 7 < 5 ? 0 : 1];
      return Array.from({ length }, () => drawSession(habit, day, hours, random)).flat();
    }),
  );
  return sessions.sort((a, b) => a.start - b.start).map((session, row) => ({ id: `S${row + 1}`, ...session }));
}
