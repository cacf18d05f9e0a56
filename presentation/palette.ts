export type Theme = "light" | "dark";
export type Fuel = "nuclear" | "coal" | "gas" | "oil" | "hydro" | "wind" | "solar";

/** Hues follow Okabe and Ito's set, which colour-blind people can tell apart. Blue is always charging, and orange V2G. */
export interface Palette {
  surface: string;
  ink: string;
  mutedInk: string;
  gridLine: string;
  axisLine: string;
  charging: string;
  feeding: string;
  idle: string;
  driving: string;
  stored: string;
  /** How many vehicles are plugged in. */
  plugged: string;
  curtailed: string;
  /** A power line, one near its limit, and one at it. */
  wire: string;
  heavy: string;
  alarm: string;
  /** For series that only need telling apart, such as runs. */
  series: readonly string[];
  /** For units, which share a chart with the fleets' blue and orange. Neighbours differ in lightness. */
  units: readonly string[];
  /** The usual hues of the kinds of unit, with a further shade for a second kind of one fuel. */
  fuels: Record<Fuel, readonly string[]>;
  /** Scales from low to high, whose lightness changes one way only. */
  chargingScale: readonly string[];
  feedingScale: readonly string[];
  priceScale: readonly string[];
  loadingScale: readonly string[];
}

export const PALETTES: Record<Theme, Palette> = {
  light: {
    surface: "#ffffff",
    ink: "#1b2430",
    mutedInk: "#566170",
    gridLine: "#e9ecf0",
    axisLine: "#b9c0ca",
    charging: "#1673b9",
    feeding: "#e07b00",
    idle: "#e6e9ee",
    driving: "#3a4452",
    stored: "#00896a",
    plugged: "#5b4bb5",
    curtailed: "#cdd2da",
    wire: "#9aa4b2",
    heavy: "#d9a21b",
    alarm: "#b3123f",
    series: ["#0072b2", "#e07b00", "#009e73", "#b8569a", "#56b4e9", "#7a5c1e", "#5b4bb5", "#6b7582"],
    units: ["#9cc4b5", "#4f8a80", "#e0d3a0", "#8a7bb0", "#d3cbe6", "#9a7a5a", "#e3bcc8", "#76808e", "#c9cfd8"],
    fuels: {
      nuclear: ["#8a7bb0"],
      coal: ["#5d6673", "#8d96a3"],
      gas: ["#c98f9f", "#e8c9d2", "#a2657a"],
      oil: ["#7d5a3c", "#b0906f"],
      hydro: ["#a9cfdd", "#6f9fb3"],
      wind: ["#5f9e8f", "#9cc4b5"],
      solar: ["#e9cf5f", "#f3e7ad", "#c4a93a"],
    },
    chargingScale: ["#b9d9f2", "#4a9bd8", "#08519c"],
    feedingScale: ["#fcd9a6", "#f59a23", "#b85400"],
    priceScale: ["#fbf7d5", "#a5d9b4", "#3aa3b5", "#2c5d9e", "#2a1a5e"],
    loadingScale: ["#f4f5f7", "#d3d9e6", "#f0c880", "#e8873a"],
  },
  dark: {
    surface: "#191e26",
    ink: "#e6eaf0",
    mutedInk: "#9ea9b8",
    gridLine: "#272e39",
    axisLine: "#4a5464",
    charging: "#56b0f0",
    feeding: "#f5a130",
    idle: "#2d3541",
    driving: "#c5cdd8",
    stored: "#3cc9a2",
    plugged: "#a294f5",
    curtailed: "#3d4655",
    wire: "#5f6b7d",
    heavy: "#e8d160",
    alarm: "#ff6b8e",
    series: ["#56b4e9", "#f5a130", "#2fc79b", "#e08fc0", "#f0e442", "#c9a66b", "#a294f5", "#a7b0bd"],
    units: ["#3a655f", "#7fb0a0", "#756a3a", "#a99dc7", "#574c7d", "#b89873", "#77505e", "#929ba8", "#4a5361"],
    fuels: {
      nuclear: ["#8377b3"],
      coal: ["#737e8e", "#9aa3b0"],
      gas: ["#a9707f", "#d3a7b4", "#77505e"],
      oil: ["#8f6c49", "#b89873"],
      hydro: ["#4a7486", "#86b1c2"],
      wind: ["#6aa896", "#3a655f"],
      solar: ["#c9b24e", "#857638", "#e6d98f"],
    },
    chargingScale: ["#234a6b", "#2f86c8", "#8fd0ff"],
    feedingScale: ["#6b4517", "#d9820f", "#ffc670"],
    priceScale: ["#231c4a", "#2c5490", "#2f97a8", "#8fd0a5", "#f7f3c0"],
    loadingScale: ["#20262f", "#333b49", "#7a6432", "#e09a3c"],
  },
};

const channels = (colour: string): number[] => [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));

/** The colour at `share`, from 0 to 1, along a scale of evenly spaced `#rrggbb` stops. */
export function colourAt(scale: readonly string[], share: number): string {
  const position = Math.min(1, Math.max(0, share || 0)) * (scale.length - 1);
  const lower = Math.min(scale.length - 2, Math.floor(position));
  const [from, to] = [channels(scale[lower]), channels(scale[lower + 1])];
  const mixed = from.map((value, channel) => Math.round(value + (to[channel] - value) * (position - lower)));
  return `#${mixed.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

/** Cuts a scale into a few steps, so that marks of one step can be drawn together. */
export function steppedScale(scale: readonly string[], steps: number): (share: number) => string {
  const colours = Array.from({ length: steps }, (_, step) => colourAt(scale, step / (steps - 1)));
  return (share) => colours[Math.round(Math.min(1, Math.max(0, share || 0)) * (steps - 1))];
}

/** Black or white, whichever stands out more against a fill. */
export function inkOn(fill: string): string {
  const [red, green, blue] = channels(fill).map((value) => (value / 255) ** 2.2);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.18 ? "#000000" : "#ffffff";
}

export function seriesColour({ series }: Palette, index: number): string {
  return series[index % series.length];
}
