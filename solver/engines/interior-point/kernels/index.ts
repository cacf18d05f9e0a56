// AssemblyScript, compiled to WebAssembly SIMD by `npm run build:kernels`. Every array is an address in the caller's memory.
export { setBands } from "./bands";
export { setDeviceVectors } from "./batch";
export { backward, factor, forward } from "./cholesky";
export { addTerminalComplement, setComplement } from "./complement";
export { evaluateDevices, placeDevices } from "./device-evaluation";
export {
  expandDeviceCorrector,
  expandDevicePredictor,
  factorDevices,
  reduceDeviceCorrector,
  setSmallDevices,
  stepDevices,
} from "./device-stepping";
export { findOutside, solveAngles } from "./flows";
export { expand, reduce, setUnknowns, weigh } from "./kkt";
export { addBlockProducts, addComplement, packSlots, setBlocks, setSlots } from "./network-blocks";
export { largestMagnitude } from "./pairs";
export { setPattern } from "./pattern";
export { centre, placeColumns, placeSlack, recentre, sumCostRanges } from "./placing";
export { setRows, updateATy, updateResidual } from "./rows";
export { affineRhs, correctorRhs, evaluate, step, stepLimits } from "./stepping";
export { countFill, linkClusters, listFill, setClusters } from "./symbolic";
export { addTerms, listTerms, locateTerms, setTerms } from "./terms";
export { setIterate } from "./variables";
