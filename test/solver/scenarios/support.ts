export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

function covariance(a, b) {
  const [meanA, meanB] = [mean(a), mean(b)];
  return mean(a.map((value, k) => (value - meanA) * (b[k] - meanB)));
}

export const deviation = (values) => Math.sqrt(covariance(values, values));
export const correlation = (a, b) => covariance(a, b) / (deviation(a) * deviation(b));

export const commuters = (changes = {}) => ({
  id: "F",
  vehicles: 100,
  minMwh: 2,
  maxMwh: 20,
  initialMwh: 10,
  maxChargeMw: 5,
  maxDischargeMw: 5,
  efficiency: 1,
  trips: [
    { depart: 7, from: "A", arrive: 8, to: "B", energyMwh: 3 },
    { depart: 17, from: "B", arrive: 18, to: "A", energyMwh: 3 },
  ],
  ...changes,
});

export const twoBusDay = (changes = {}) => ({
  format: "gridfleet-case",
  version: 1,
  name: "Two buses",
  hours: 24,
  buses: [{ id: "A" }, { id: "B" }],
  lines: [{ id: "L", from: "A", to: "B", reactance: 0.1, limitMw: 150 }],
  generators: [
    { id: "G", bus: "A", maxMw: 200, costQuadratic: 0.02, costLinear: 20, reserveCost: 2 },
    { id: "W", bus: "B", maxMw: 40, profile: "wind" },
  ],
  loads: [{ id: "D", bus: "B", mw: 100, profile: "demand" }],
  profiles: { demand: Array(24).fill(1), wind: Array(24).fill(0.5) },
  fleets: [commuters()],
  ...changes,
});
