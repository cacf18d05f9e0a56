import { Arena, integersAt, realsAt } from "../../arena.js";
import { type Address, kernel } from "../../kernel.js";
import type { NetworkBlock } from "../../program.js";
import { CoupledField, CROSS_TARGET_BYTES, LANES, VisitField } from "../kernels/layout.js";
import type { Batches } from "./batches.js";

/** What eliminating devices adds to the KKT matrix, on the rows of the network blocks that they inject into. */
export interface Complement {
  /** Those blocks, in order of time, and a `CoupledField` record for each. */
  blocks: Int32Array;
  records: Int32Array;
  /** Each block's rows, from its first coupled block to its own. The diagonal blocks still lack their transposes. */
  values: Float64Array;
}

/** Forms the Schur complement of some batches with `kernels/complement.ts`. */
export class ComplementBuilder {
  private readonly arena = new Arena();
  /** What depends on the network's rows. */
  private readonly rowsArena = new Arena();
  private readonly terminals: number;
  private readonly blocks: Int32Array;
  private readonly firstCoupled: Int32Array;
  private readonly visits: { terminal: number; address: Address; count: number }[];
  private readonly coupledOfAddress: Address;
  private readonly scratch: [factor: Address, row: Address, ports: Address, ownTargets: Address];
  private readonly mostPorts: number;
  private layout?: { select(): void; records: Int32Array; values: Address; length: number };

  constructor({ groups, ports, blockOrder }: Batches, terminals: number) {
    const { arena } = this;
    const rankOf = new Int32Array(blockOrder.length);
    for (let rank = 0; rank < blockOrder.length; rank++) rankOf[blockOrder[rank]] = rank;
    /** By block: the earliest that a device couples it to, or none. */
    const earliestOf = new Int32Array(blockOrder.length).fill(blockOrder.length);
    const visitsOf = Array.from({ length: terminals }, (): number[] => []);
    const lastVisitor = new Int32Array(terminals).fill(-1);
    for (const group of groups)
      group.devices.forEach((device, member) => {
        const first = ports.start[device];
        for (let k = first; k < ports.start[device + 1]; k++) {
          const block = Math.floor(ports.members[k] / terminals);
          const terminal = ports.members[k] - block * terminals;
          earliestOf[block] = Math.min(earliestOf[block], rankOf[Math.floor(ports.members[first] / terminals)]);
          if (lastVisitor[terminal] === device) continue;
          lastVisitor[terminal] = device;
          const visits = visitsOf[terminal];
          const at = visits.length;
          visits[at + VisitField.Group] = group.address | 0;
          visits[at + VisitField.Batch] = group.batchOf(member) | 0;
          visits[at + VisitField.Lane] = member % LANES;
        }
      });
    this.terminals = terminals;
    this.blocks = blockOrder.filter((block) => earliestOf[block] < blockOrder.length);
    const coupledOf = new Int32Array(blockOrder.length);
    for (let k = 0; k < this.blocks.length; k++) coupledOf[this.blocks[k]] = k;
    this.firstCoupled = this.blocks.map((block) => coupledOf[blockOrder[earliestOf[block]]]);
    this.coupledOfAddress = arena.integers(coupledOf);
    this.visits = visitsOf.flatMap((visits, terminal) =>
      visits.length > 0 ? { terminal, address: arena.integers(visits), count: visits.length / VisitField.Count } : [],
    );
    const mostEntries = groups.reduce((most, { pattern }) => Math.max(most, pattern.factor.values.length), 0);
    const mostPorts = groups.reduce((most, { shape }) => Math.max(most, shape.ports), 0);
    this.mostPorts = mostPorts;
    this.scratch = [
      arena.zeros(mostEntries + LANES),
      arena.zeros(mostPorts + LANES),
      arena.reserve(LANES * (mostPorts + 1)),
      arena.reserve(mostPorts),
    ];
  }

  /** Takes on the network's rows. */
  setNetwork(networkBlocks: NetworkBlock[]): void {
    const { blocks, firstCoupled, rowsArena: arena } = this;
    arena.dispose();
    const records = new Int32Array(CoupledField.Count * (blocks.length + 1));
    const recordOf = (k: number): Int32Array => records.subarray(CoupledField.Count * k);
    blocks.forEach((block, k) => {
      const [record, next] = [recordOf(k), recordOf(k + 1)];
      const rows = networkBlocks[block].rows.length;
      record[CoupledField.Rows] = rows;
      record[CoupledField.FirstCoupled] = firstCoupled[k];
      next[CoupledField.FirstRow] = record[CoupledField.FirstRow] + rows + (rows % LANES);
      const length = next[CoupledField.FirstRow] - recordOf(firstCoupled[k])[CoupledField.FirstRow];
      next[CoupledField.OwnAt] = record[CoupledField.OwnAt] + k + 1 - firstCoupled[k];
      next[CoupledField.ProjectedAt] = record[CoupledField.ProjectedAt] + length;
      next[CoupledField.ComplementAt] = record[CoupledField.ComplementAt] + rows * length;
    });
    const ends = recordOf(blocks.length);
    const blockOfRow = new Int32Array(ends[CoupledField.FirstRow]);
    for (let k = 0; k < blocks.length; k++)
      blockOfRow.fill(k, recordOf(k)[CoupledField.FirstRow], recordOf(k + 1)[CoupledField.FirstRow]);
    const factorsOfTerminal = arena.reserveIntegers(this.terminals);
    for (const { terminal } of this.visits) {
      const address = arena.zeros(ends[CoupledField.FirstRow]);
      const column = realsAt(address, ends[CoupledField.FirstRow]);
      integersAt(factorsOfTerminal, this.terminals)[terminal] = address;
      for (let k = 0; k < blocks.length; k++) {
        const { factors } = networkBlocks[blocks[k]];
        const first = records[CoupledField.Count * k + CoupledField.FirstRow];
        for (let i = 0; i < factors.length; i++) column[first + i] = factors[i][terminal];
      }
    }
    const mostRows = networkBlocks.reduce((most, { rows }) => Math.max(most, rows.length), 0);
    const select = kernel.setComplement.bind(
      kernel,
      blocks.length,
      arena.integers(records),
      this.terminals,
      this.coupledOfAddress,
      arena.integers(blockOfRow),
      factorsOfTerminal,
      arena.zeros(ends[CoupledField.OwnAt]),
      arena.zeros(ends[CoupledField.ProjectedAt]),
      arena.zeros(blocks.length),
      ...this.scratch,
      arena.reserve((CROSS_TARGET_BYTES / 8) * (this.mostPorts * Math.ceil(mostRows / LANES) + 1)),
    );
    const length = ends[CoupledField.ComplementAt];
    this.layout = { select, records, values: arena.reserve(length), length };
  }

  /** The batches must have been factored. */
  build(): Complement {
    const { select, records, values, length } = this.layout as NonNullable<ComplementBuilder["layout"]>;
    select();
    realsAt(values, length).fill(0);
    for (const { terminal, address, count } of this.visits)
      kernel.addTerminalComplement(terminal, address, count, values);
    return { blocks: this.blocks, records, values: realsAt(values, length).slice() };
  }

  dispose(): void {
    this.arena.dispose();
    this.rowsArena.dispose();
  }
}
