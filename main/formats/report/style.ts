import { FONT_FAMILY } from "../../../presentation/charts/drawing.js";
import { PALETTES } from "../../../presentation/palette.js";

const { ink, mutedInk, gridLine, axisLine, alarm } = PALETTES.light;

export const REPORT_STYLE = `
@page { margin: 14mm 13mm 16mm; @bottom-right { content: counter(page) " of " counter(pages); font: 8pt sans-serif; color: ${mutedInk}; } }
html { background: #fff; color: ${ink}; font: 14px/1.45 ${FONT_FAMILY}; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { max-width: 860px; margin: 2.5rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.2; }
h2 { margin: 0 0 0.2rem; font-size: 1.1rem; break-after: avoid; }
h3 { margin: 0; font-size: 1rem; }
p { margin: 0.3rem 0; white-space: pre-line; }
header { padding-bottom: 0.8rem; border-bottom: 2px solid ${ink}; }
section { margin-top: 1.7rem; break-inside: avoid; }
section:has(tr:nth-child(25)) { break-inside: auto; }
svg { display: block; width: 100%; height: auto; margin-top: 0.5rem; font-family: Arial, Helvetica, "Liberation Sans", Inter, sans-serif; text-rendering: geometricPrecision; }
table { width: 100%; border-collapse: collapse; font-size: 0.93rem; }
th, td { padding: 0.25rem 0.5rem; border-bottom: 1px solid ${gridLine}; text-align: left; font-weight: 400; overflow-wrap: break-word; }
thead th { border-color: ${axisLine}; color: ${mutedInk}; font-weight: 600; vertical-align: bottom; max-width: 7rem; }
tbody th { min-width: 5rem; overflow-wrap: anywhere; }
tr, li { break-inside: avoid; }
li { margin-bottom: 0.7rem; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.number + :not(.number) { padding-left: 1.5rem; }
.wide { font-size: 0.82rem; }
.wide :is(th, td) { padding-inline: 0.3rem; }
.new-page { break-before: page; }
.caption, dt { color: ${mutedInk}; }
.caption { margin: 0.1rem 0 0.3rem; font-size: 0.9rem; break-after: avoid; }
.warning { margin-top: 1rem; padding: 0.5rem 0.8rem; border-left: 3px solid ${alarm}; background: #fdebef; }
dl { display: grid; grid-template-columns: repeat(4, 1fr); gap: 0.8rem 1rem; margin: 1.2rem 0 0; }
dt { font-size: 0.9rem; }
dd { margin: 0; font-size: 1.3rem; font-weight: 600; }
@media print { html { font-size: 9pt; } body { max-width: none; margin: 0; padding: 0; } }
`;
