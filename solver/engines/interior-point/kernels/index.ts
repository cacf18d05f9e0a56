// AssemblyScript, compiled to WebAssembly SIMD by `npm run build:kernels`. Every array is an address in the caller's memory.
export { setBands } from "./bands";
export { backward, factor, forward } from "./cholesky";
export { findOutside, solveAngles } from "./flows";
export { expand, reduce, setUnknowns, weigh } from "./kkt";
export { addBlockProducts, packSlots, setBlocks, setSlots } from "./network-blocks";
export { largestMagnitude } from "./pairs";
export { setPattern } from "./pattern";
export { centre, meanCostRange, placeColumns, placeSlack, recentre } from "./placing";
export { setRows, updateATy, updateResidual } from "./rows";
export { affineRhs, correctorRhs, measure, step, stepLimits } from "./stepping";
export { countFill, linkClusters, listFill, setClusters } from "./symbolic";
export { addTerms, listTerms, locateTerms, setTerms } from "./terms";
export { setIterate } from "./variables";
