// AssemblyScript, compiled to WebAssembly SIMD by `npm run build:kernels`. Every array is an address in the caller's memory.
export { backward, factor, forward, setPattern } from "./cholesky";
export { addCouplings, addPoolProducts, setPools } from "./pools";
