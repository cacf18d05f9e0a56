import binary from "./kernel-binary.json" with { type: "json" };

/** Where an array starts in the kernel's memory, in bytes. */
export type Address = number;

/** The exports of `kernels/index.ts`, where each is explained. A `set…` function names the arrays for those after it. */
interface KernelFunctions {
  setPattern(
    firstStrip: Address,
    listStart: Address,
    strips: Address,
    panelOfStrip: Address,
    valueStart: Address,
    signs: Address,
    values: Address,
  ): void;
  factor(panelCount: number, pivotFloor: Address): void;
  forward(panelCount: number, vector: Address): void;
  backward(panelCount: number, vector: Address): void;

  setIterate(first: Address, room: number, columns: number, rows: number): void;
  meanCostRange(): number;
  centre(first: number, mu: number): void;
  loosen(mu: number): void;
  placeColumns(first: number, mu: number): void;
  placeSlack(row: number, mu: number): void;
  aimAtOptimum(damping: number, figures: Address): void;
  aimAtCentre(mu: number, trust: number): void;
  stepLimits(figures: Address): void;
  step(primal: number, dual: number): void;
  measure(figures: Address): void;

  setRows(count: number, rows: Address, starts: Address, columns: Address, values: Address): void;
  setBands(count: number, rows: Address, followers: Address, centres: Address, radii: Address): void;
  setPools(count: number, starts: Address, rows: Address, factors: Address): void;
  setSlots(poolOf: Address, slotOf: Address, directions: Address, starts: Address, room: Address): void;
  packSlots(terminals: number): void;
  updatePaid(): void;
  updateResidual(): void;

  setUnknowns(hubCount: number, denseColumns: Address, placeOf: Address, weights: Address, scratch: Address): void;
  setTerms(count: number, terms: Address): void;
  listTerms(terms: Address, unknownOf: Address, head: Address, next: Address, rowOf: Address): number;
  setClusters(
    count: number,
    neighbours: Address,
    neighbourStart: Address,
    order: Address,
    positionOf: Address,
    firstStrip: Address,
    parent: Address,
    seenBy: Address,
  ): void;
  linkClusters(clusterOf: Address): void;
  countFill(height: Address, found: Address, mostWork: number): number;
  listFill(cursor: Address, found: Address): void;
  locateTerms(): void;

  weigh(): void;
  addTerms(): void;
  addPoolProducts(placeOf: Address, scratch: Address): void;
  reduce(vector: Address): void;
  expand(vector: Address): void;

  solveAngles(
    buses: number,
    injections: Address,
    angles: Address,
    steps: number,
    order: Address,
    inversePivot: Address,
    start: Address,
    neighbour: Address,
    multiplier: Address,
  ): void;
  findOutside(
    angles: Address,
    count: number,
    from: Address,
    to: Address,
    scale: Address,
    offset: Address,
    least: Address,
    most: Address,
    foundAt: Address,
    foundValues: Address,
  ): number;
  largestMagnitude(values: Address, count: number): number;
}

// One memory serves the whole process, because each reserves gigabytes of address space.
export const memory = new WebAssembly.Memory({ initial: 16 });
const module = new WebAssembly.Module(Uint8Array.from(atob(binary), (char) => char.charCodeAt(0)));
export const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as KernelFunctions;
