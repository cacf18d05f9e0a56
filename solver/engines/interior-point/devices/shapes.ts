import { NO_SLOT, type Program } from "../../program.js";
import { LEAST_WIDTH } from "../kernels/layout.js";
import { type Devices, type Members, NO_DEVICE } from "./partition.js";

export const NO_PORT = -1;

/** The structure of a device, without its numbers. Columns and rows are numbered within it, in the program's order. */
export interface Shape {
  ports: number;
  /** Where each column injects. A port is a slot that the device uses, and they are numbered in order of time. */
  portOfColumn: Int32Array;
  /** `hour` is that of the row's latest column, counted from the device's first. An inequality has a slack. */
  rows: { hour: number; hasSlack: boolean; columns: Int32Array }[];
}

export interface ShapedDevices {
  /** The devices of each shape. */
  groups: { shape: Shape; devices: number[] }[];
  /** The slot of each port of each device. */
  ports: Members;
  /** The network blocks in order of time. */
  blockOrder: Int32Array;
}

/** A shape as one list: columns, rows, ports; each column's port; and each row's hour, slack, length and columns. */
function shapeOf(signature: Int32Array): Shape {
  const [columns, rowCount, ports] = signature;
  const rows: Shape["rows"] = [];
  for (let at = 3 + columns; rows.length < rowCount; at += 3 + signature[at + 2])
    rows.push({
      hour: signature[at],
      hasSlack: signature[at + 1] === 1,
      columns: signature.subarray(at + 3, at + 3 + signature[at + 2]),
    });
  return { ports, portOfColumn: signature.subarray(3, 3 + columns), rows };
}

class SignatureWriter {
  signature = new Int32Array(0);
  readonly ports: Members;
  private readonly program: Program;
  private readonly devices: Devices;
  /** A slot's place in order of time, and the slot at each place. */
  private readonly keyOfSlot: Int32Array;
  private readonly slotOfKey: Int32Array;
  private readonly portOfSlot: Int32Array;
  private readonly localOf: Int32Array;

  constructor(program: Program, devices: Devices, blockOrder: Int32Array) {
    const { terminals } = program;
    this.program = program;
    this.devices = devices;
    this.slotOfKey = new Int32Array(blockOrder.length * terminals);
    this.keyOfSlot = new Int32Array(this.slotOfKey.length);
    for (let key = 0; key < this.slotOfKey.length; key++) {
      this.slotOfKey[key] = blockOrder[Math.floor(key / terminals)] * terminals + (key % terminals);
      this.keyOfSlot[this.slotOfKey[key]] = key;
    }
    this.portOfSlot = new Int32Array(this.slotOfKey.length).fill(NO_PORT);
    this.localOf = new Int32Array(program.columnCount);
    this.ports = { start: new Int32Array(devices.count + 1), members: new Int32Array(devices.columns.members.length) };
  }

  /** Devices must be taken in turn. Returns the length of the signature. */
  write(device: number): number {
    const { localOf, portOfSlot } = this;
    const { columns, rows, ofColumn } = this.devices;
    const { slot, columnHour, rowStart, entryColumn, rowLower, rowUpper } = this.program;
    const firstColumn = columns.start[device];
    const columnCount = columns.start[device + 1] - firstColumn;
    let room = 3 + columnCount;
    for (let i = rows.start[device]; i < rows.start[device + 1]; i++)
      room += 3 + rowStart[rows.members[i] + 1] - rowStart[rows.members[i]];
    if (room > this.signature.length) this.signature = new Int32Array(2 * room);
    const { signature } = this;
    signature[0] = columnCount;
    signature[1] = rows.start[device + 1] - rows.start[device];
    signature[2] = this.numberPorts(device);
    let at = 3;
    let firstHour = 2 ** 30;
    for (let local = 0; local < columnCount; local++) {
      const column = columns.members[firstColumn + local];
      localOf[column] = local;
      firstHour = Math.min(firstHour, columnHour[column]);
      signature[at++] = slot[column] === NO_SLOT ? NO_PORT : portOfSlot[slot[column]];
    }
    for (let i = rows.start[device]; i < rows.start[device + 1]; i++) {
      const row = rows.members[i];
      const head = at;
      let hour = 0;
      at += 3;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (ofColumn[entryColumn[k]] === NO_DEVICE) continue;
        hour = Math.max(hour, columnHour[entryColumn[k]] - firstHour);
        signature[at++] = localOf[entryColumn[k]];
      }
      signature[head] = hour;
      signature[head + 1] = rowUpper[row] - rowLower[row] < LEAST_WIDTH ? 0 : 1;
      signature[head + 2] = at - head - 3;
    }
    for (let k = this.ports.start[device]; k < this.ports.start[device + 1]; k++)
      portOfSlot[this.ports.members[k]] = NO_PORT;
    return at;
  }

  private numberPorts(device: number): number {
    const { portOfSlot, keyOfSlot, slotOfKey } = this;
    const { start, members } = this.ports;
    const { columns } = this.devices;
    const { slot } = this.program;
    const first = start[device];
    let end = first;
    let isSorted = true;
    for (let k = columns.start[device]; k < columns.start[device + 1]; k++) {
      const used = slot[columns.members[k]];
      if (used === NO_SLOT || portOfSlot[used] !== NO_PORT) continue;
      portOfSlot[used] = 0;
      if (end > first && keyOfSlot[used] < members[end - 1]) isSorted = false;
      members[end++] = keyOfSlot[used];
    }
    if (!isSorted) members.subarray(first, end).sort();
    for (let k = first; k < end; k++) {
      members[k] = slotOfKey[members[k]];
      portOfSlot[members[k]] = k - first;
    }
    start[device + 1] = end;
    return end - first;
  }
}

function hashOf(values: Int32Array, length: number): number {
  let hash = 0;
  for (let k = 0; k < length; k++) hash = (Math.imul(hash, 0x01000193) + values[k]) | 0;
  // Small integers are the quickest keys of a map.
  return hash >>> 2;
}

function startsWith(values: Int32Array, start: Int32Array): boolean {
  for (let k = 0; k < start.length; k++) if (values[k] !== start[k]) return false;
  return true;
}

/** Sorts devices by shape, so that one symbolic factorisation serves many, and two can be factored at once. */
export function groupByShape(program: Program, devices: Devices): ShapedDevices {
  const { networkBlocks } = program;
  const blockOrder = Int32Array.from(networkBlocks.keys()).sort(
    (a, b) => networkBlocks[a].hour - networkBlocks[b].hour || a - b,
  );
  const writer = new SignatureWriter(program, devices, blockOrder);
  const byHash = new Map<number, { signature: Int32Array; devices: number[] }>();
  for (let device = 0; device < devices.count; device++) {
    const length = writer.write(device);
    let hash = hashOf(writer.signature, length);
    let group = byHash.get(hash);
    while (group && !startsWith(writer.signature, group.signature)) group = byHash.get(++hash);
    if (group) group.devices.push(device);
    else byHash.set(hash, { signature: writer.signature.slice(0, length), devices: [device] });
  }
  const groups = [...byHash.values()].map((group) => ({ shape: shapeOf(group.signature), devices: group.devices }));
  return { groups, ports: writer.ports, blockOrder };
}
