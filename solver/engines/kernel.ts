import binary from "./kernel-binary.json" with { type: "json" };

/** Where an array starts in the kernel's memory, in bytes. */
export type Address = number;

/** The exports of `kernels/index.ts`, where each is explained. A `set…` function names the arrays for those after it. */
interface KernelFunctions {
  setPattern(
    firstStrip: Address,
    listStart: Address,
    strips: Address,
    supernodeOfStrip: Address,
    valueStart: Address,
    signs: Address,
    values: Address,
  ): void;
  factor(supernodeCount: number, pivotFloor: Address): void;
  forward(supernodeCount: number, vector: Address): void;
  backward(supernodeCount: number, vector: Address): void;

  setIterate(first: Address, room: number, columns: number, rows: number): void;
  sumCostRanges(): number;
  centre(first: number, mu: number): void;
  recentre(mu: number): void;
  placeColumns(first: number, mu: number): void;
  placeSlack(row: number, mu: number): void;
  affineRhs(primalRegularisation: number, figures: Address): void;
  correctorRhs(mu: number, secondOrderWeight: number): void;
  stepLimits(figures: Address): void;
  step(primal: number, dual: number, primalShare: number, dualShare: number): void;
  evaluate(figures: Address): void;

  setRows(count: number, rows: Address, starts: Address, columns: Address, values: Address): void;
  setBands(count: number, rows: Address, followers: Address, centres: Address, radii: Address): void;
  setBlocks(count: number, starts: Address, rows: Address, factors: Address): void;
  setSlots(blockOf: Address, slotOf: Address, directions: Address, starts: Address, room: Address): void;
  packSlots(terminals: number): void;
  updateATy(): void;
  updateResidual(): void;

  setUnknowns(denseCount: number, denseColumns: Address, placeOf: Address, weights: Address, scratch: Address): void;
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
  linkClusters(clusterOf: Address, couplings: Address, length: number): void;
  countFill(height: Address, found: Address, mostWork: number): number;
  listFill(cursor: Address, found: Address): void;
  locateTerms(): void;

  weigh(): void;
  addTerms(): void;
  addBlockProducts(placeOf: Address, scratch: Address): void;
  addComplement(count: number, blocks: Address, records: Address, complement: Address, placeOf: Address): void;
  reduce(vector: Address): void;
  expand(vector: Address): void;

  setDeviceVectors(slotPrices: Address, slotSums: Address, multipliers: Address, sums: Address): void;
  setSmallDevices(weight: number, isHeld: boolean): void;
  placeDevices(group: Address, mu: number, isCold: boolean): void;
  evaluateDevices(group: Address, figures: Address): void;
  factorDevices(group: Address, primalRegularisation: number, figures: Address): void;
  expandDevicePredictor(group: Address, figures: Address): void;
  reduceDeviceCorrector(group: Address, mu: number, secondOrderWeight: number): void;
  expandDeviceCorrector(group: Address, mu: number, secondOrderWeight: number, figures: Address): void;
  stepDevices(
    group: Address,
    primal: number,
    dual: number,
    primalShare: number,
    dualShare: number,
    figures: Address,
  ): void;
  setComplement(
    count: number,
    blocks: Address,
    terminals: number,
    coupledOf: Address,
    blockOfRow: Address,
    factorsOfTerminal: Address,
    own: Address,
    projected: Address,
    isTouched: Address,
    factor: Address,
    row: Address,
    ports: Address,
    ownTargets: Address,
    crossTargets: Address,
  ): void;
  addTerminalComplement(terminal: number, visits: Address, count: number, complement: Address): void;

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
const module = new WebAssembly.Module(Uint8Array.from(atob(binary.base64), (char) => char.charCodeAt(0)));
export const kernel = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as KernelFunctions;
