import { LIMITS } from "../../../solver/case/limits.js";
import { InputError } from "../../../solver/case/problem.js";
import type { Load } from "../../../solver/case/schema.js";
import { hasOffState } from "../grids/commitment.js";
import { Findings } from "../grids/findings.js";
import { finishGrid, type Grid } from "../grids/grid.js";
import type { GridOptions } from "../grids/grid-options.js";
import { fileStem } from "../read-file.js";
import { readCorrectionTables } from "./correction.js";
import { twoTerminalLink, vscLink } from "./dc-lines.js";
import { loadAt, readLoads, readShunts, readUnit } from "./injections.js";
import type { Section } from "./layout.js";
import { Network, type RawBranch } from "./network.js";
import type { RawRecord } from "./record.js";
import { type RawFile, readSections } from "./sections.js";
import { addTransformer } from "./transformer.js";

const SWITCH_REACTANCE = 0.0001;

/** Sections that could change real power flows, and what their loss means. */
const LEFT_OUT: Partial<Record<Section, string>> = {
  "multi-terminal DC": "Multi-terminal DC lines were left out. Enter their transfers as links",
  FACTS: "FACTS devices were left out, so one in series no longer joins its buses",
  "inter-area transfer": "Scheduled transfers between areas were left out: the solve chooses them",
  GNE: "GNE devices were left out",
  "induction machine": "Induction machines were left out. Enter their power as loads",
  substation: "The nodes and switches inside substations were left out: each bus is one node",
};

function endsOf(prefix: string, record: RawRecord, network: Network): Pick<RawBranch, "id" | "from" | "to"> {
  const [from, to] = [network.busOf(record, "I"), network.busOf(record, "J")];
  return { id: network.uniqueId(`${prefix}${from.id}-${to.id}-${record.text("CKT") || 1}`), from, to };
}

/** Returns what the shunt conductances at the line's ends draw. */
function addBranch(record: RawRecord, network: Network): Load[] {
  const { id, from, to } = endsOf("L", record, network);
  const branch = { id, from, to, reactance: record.number("X"), isClosed: record.code("ST", 0, 1, 1) === 1 };
  const inService = network.addLine(branch, record);
  return [from, to].flatMap((bus, k) => {
    const mw = record.number(k === 0 ? "GI" : "GJ", 0) * network.baseMva;
    return loadAt(`Shunt${bus.id} ${id}`, bus, mw, inService, network);
  });
}

/** A status of 2 is stuck closed. Opening a breaker is no loss of a line, so N-1 passes over it. */
function addSwitch(record: RawRecord, network: Network): void {
  const [reactance, isClosed] = [record.number("X", SWITCH_REACTANCE), record.code("STAT", 0, 2, 1) !== 0];
  network.addLine({ ...endsOf("S", record, network), reactance, isClosed, contingency: false }, record);
}

function warnOfLeftOut(file: RawFile, findings: Findings): void {
  findings.warn(
    "The DC power flow leaves out resistance, losses, reactive power and area interchange, and keeps taps and phase shifts as the file has them.",
  );
  for (const [section, text] of Object.entries(LEFT_OUT)) {
    const [first] = file.records(section as Section);
    if (first) findings.warn(`${text} (from line ${first[0].line.number}).`);
  }
}

/** Reads the text of a PSS/E RAW file as a valid case of one hour, without costs. */
export function readRaw(text: string, source: string, options: GridOptions = {}): Grid {
  const { commitment = "no", links: takesLinks = "yes", emergency = "c" } = options;
  const findings = new Findings();
  const file = readSections(text, source, findings);
  const recordsOf = (section: Section): RawRecord[] => file.records(section).map(([first]) => first);
  const busRecords = recordsOf("bus");
  if (busRecords.length === 0 || busRecords.length > LIMITS.buses)
    throw new InputError(`${source} has ${busRecords.length} buses, and a case has from 1 to ${LIMITS.buses}.`);
  const network = new Network(file.baseMva, findings, options);
  for (const record of busRecords) network.addBus(record);
  const demand = [...readLoads(recordsOf("load"), network), ...readShunts(recordsOf("fixed shunt"), network)];
  const generators = recordsOf("generator")
    .map((record) => readUnit(record, network))
    .map((unit) => (commitment === "yes" && hasOffState(unit) ? { ...unit, committable: true } : unit));
  const loads = [...demand, ...recordsOf("branch").flatMap((record) => addBranch(record, network))];
  for (const record of recordsOf("switching device")) addSwitch(record, network);
  const tables = readCorrectionTables(file.records("impedance correction"), file.version);
  for (const lines of file.records("transformer")) addTransformer(lines, network, tables);
  const [twoTerminal, vsc] = [file.records("two-terminal DC"), file.records("VSC DC")];
  const hasDcLines = twoTerminal.length + vsc.length > 0;
  const links = takesLinks === "yes" && [
    ...twoTerminal.map((lines) => twoTerminalLink(lines, network)),
    ...vsc.map((lines) => vscLink(lines, network)),
  ];
  if (hasDcLines && !links) findings.warn("DC lines were left out, as asked.");
  warnOfLeftOut(file, findings);
  const parts = {
    name: fileStem(source),
    ...(file.title && { notes: file.title }),
    hours: 1,
    baseMva: file.baseMva,
    buses: network.buses,
    lines: network.lines,
    ...(hasDcLines && links && { links }),
    generators,
    loads,
  };
  return finishGrid(parts, { commitment, ...(hasDcLines && { links: takesLinks }), emergency }, findings, source);
}
