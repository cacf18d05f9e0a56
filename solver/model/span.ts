import { Program } from "../engines/program.js";
import type { Grid } from "./grid.js";
import { DUST, type ScenarioPlan } from "./plan.js";
import { type NamedRow, Rows } from "./rows.js";
import { type Layout, NO_COLUMN, type Part, Series } from "./series.js";
import { type Edges, State, type StateRules } from "./state.js";

/** A program under construction for some hours of a grid's scenarios. Each kind of device adds to it. */
export class Span implements Part {
  readonly grid: Grid;
  readonly startHour: number;
  readonly endHour: number;
  readonly hours: number;
  readonly horizonHours: number;
  readonly edges: Edges;
  readonly program: Program;
  /** The buses at which a column may inject: first those with a device, which most hours never go beyond. */
  readonly terminalBuses: number[];
  /** The scenarios that have a network, which come first. Each has one network block per hour. */
  readonly networkScenarios: number;
  /** For each scenario, the series that a plan holds, by name. */
  readonly seriesByName: Map<string, Series>[];
  readonly states: State[] = [];
  private readonly terminalOfBus: Int32Array;
  private readonly rowsByOwner = new Map<string, Rows>();
  private deviceCount = 0;
  private copyRows?: Rows;

  constructor(grid: Grid, { startHour, endHour }: Part, edges: Edges, deviceBuses: Set<string>) {
    const { network, scenarios } = grid;
    this.grid = grid;
    this.startHour = startHour;
    this.endHour = endHour;
    this.hours = endHour - startHour;
    this.horizonHours = grid.study.hours;
    this.edges = edges;
    this.seriesByName = scenarios.map(() => new Map());
    const mayShed = scenarios.some(({ unservedCost }) => unservedCost !== undefined);
    const busesWhere = (hasDevice: boolean): number[] =>
      [...network.buses.keys()].filter((bus) => deviceBuses.has(network.buses[bus].id) === hasDevice);
    this.terminalBuses = [...busesWhere(true), ...(mayShed ? busesWhere(false) : [])];
    this.terminalOfBus = new Int32Array(network.buses.length);
    for (const [terminal, bus] of this.terminalBuses.entries()) this.terminalOfBus[bus] = terminal;
    this.program = new Program(this.terminalBuses.length);
    const withNetwork = scenarios.filter(({ lacksRecourse }) => !lacksRecourse);
    this.networkScenarios = withNetwork.length;
    for (const { unservedCost } of withNetwork) this.addBlocks(unservedCost !== undefined);
  }

  /** Adds a block of dense rows for each hour. Returns a function from an hour to its block. */
  addBlocks(isElastic = false): (hour: number) => number {
    const { networkBlocks } = this.program;
    const first = networkBlocks.length;
    for (let hour = this.startHour; hour < this.endHour; hour++)
      networkBlocks.push({ hour, isElastic, rows: [], factors: [] });
    return (hour) => first + hour - this.startHour;
  }

  slotOf(block: number, bus: number): number {
    return block * this.program.terminals + this.terminalOfBus[bus];
  }

  /** The bus gains coefficient × column, in MW, in the column's hour of one scenario. */
  inject(column: number, scenario: number, bus: number, coefficient: number): void {
    if (scenario >= this.networkScenarios || column === NO_COLUMN || coefficient === 0) return;
    const block = scenario * this.hours + this.program.columnHour[column] - this.startHour;
    this.program.inject(column, this.slotOf(block, bus), coefficient);
  }

  /** A program's column injects in one place only. For each further place, this makes a column that equals it. */
  copyOf(column: number): number {
    const { program } = this;
    const hour = program.columnHour[column];
    const copy = program.addColumn(hour, program.lower[column] - 1, program.upper[column] + 1);
    this.copyRows ??= this.rowsOf("copies", 1).of(0);
    this.copyRows.equal(
      "copy",
      hour,
      [
        [1, copy],
        [-1, column],
      ],
      0,
    );
    return copy;
  }

  /** The series of this name, which is made with `layout` when it is first asked for. */
  series(name: string, scenario: number, layout: Layout): Series {
    const byName = this.seriesByName[scenario];
    if (!byName.has(name)) byName.set(name, new Series(layout));
    return byName.get(name) as Series;
  }

  /** The writer of the rows of an owner's devices, such as the fleets of one scenario. */
  rowsOf(owner: string, devices: number): Rows {
    if (!this.rowsByOwner.has(owner)) {
      this.rowsByOwner.set(owner, new Rows(this.program, this.deviceCount));
      this.deviceCount += devices;
    }
    return this.rowsByOwner.get(owner) as Rows;
  }

  rowsNamed(name: string): NamedRow[] {
    return [...this.rowsByOwner.values()].flatMap((rows) => rows.named(name));
  }

  /** The series of each scenario at a solution. */
  seriesAt(x: Float64Array): ScenarioPlan["series"][] {
    const { lower, upper } = this.program;
    const valuesOf = ({ columns }: Series): Float64Array => {
      const values = new Float64Array(columns.length);
      for (let at = 0; at < columns.length; at++) {
        const j = columns[at];
        if (j !== NO_COLUMN && Math.abs(x[j]) > DUST * Math.min(1, upper[j] - lower[j])) values[at] = x[j];
      }
      return values;
    };
    return this.seriesByName.map((byName) =>
      Object.fromEntries([...byName].map(([name, series]) => [name, valuesOf(series)])),
    );
  }

  addState(rules: StateRules): State {
    const state = new State(this, rules);
    this.states.push(state);
    return state;
  }
}
