// AssemblyScript, compiled to WebAssembly SIMD by `npm run build:kernels`. Every array is an address in the caller's memory.
export { setBands } from "./bands";
export { backward, factor, forward, setPattern } from "./cholesky";
export { findOutside, solveAngles } from "./flows";
export { addTerms, expand, reduce, setUnknowns, weigh } from "./newton";
export { largestMagnitude } from "./pairs";
export { centre, loosen, meanCostRange, placeColumns, placeSlack } from "./placing";
export { addCouplings, addPoolProducts, setPools, setSlots } from "./pools";
export { setRows, updatePaid, updateResidual } from "./rows";
export { aimAtCentre, aimAtOptimum, measure, step, stepLimits } from "./stepping";
export { setIterate } from "./variables";
