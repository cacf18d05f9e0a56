// AssemblyScript, compiled to WebAssembly SIMD by `npm run build:kernels`. Every array is an address in the caller's memory.
export { setBands } from "./bands";
export { backward, factor, forward } from "./cholesky";
export { countFill, linkClusters, listFill, setClusters } from "./fill";
export { findOutside, solveAngles } from "./flows";
export { addPoolProducts, packSlots, setPools, setSlots } from "./network-blocks";
export { expand, reduce, setUnknowns, weigh } from "./newton";
export { largestMagnitude } from "./pairs";
export { setPattern } from "./pattern";
export { centre, loosen, meanCostRange, placeColumns, placeSlack } from "./placing";
export { setRows, updatePaid, updateResidual } from "./rows";
export { aimAtCentre, aimAtOptimum, measure, step, stepLimits } from "./stepping";
export { addTerms, listTerms, locateTerms, setTerms } from "./terms";
export { setIterate } from "./variables";
