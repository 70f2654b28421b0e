// A pass over a whole map runs on one thread while the others wait, so in the shared memory it takes SIMD.
import { isInSharedMemory, sharedMemory } from "./memory.js";
import { moduleOf } from "./pool.js";

type Count = (address: number, length: number, least: number, most: number) => number;

/** It counts the values from `start` up to `end` that lie between two limits, or on one. NaN never does. */
export function counterOf(values: Float32Array): (start: number, end: number, least: number, most: number) => number {
  if (!isInSharedMemory(values)) return (start, end, least, most) => countBetween(values, start, end, least, most);
  const { exports } = new WebAssembly.Instance(moduleOf("count"), { env: { memory: sharedMemory(0) } });
  const count = exports.countBetween as Count;
  return (start, end, least, most) => count(values.byteOffset + 4 * start, end - start, least, most);
}

function countBetween(values: Float32Array, start: number, end: number, least: number, most: number): number {
  let count = 0;
  for (let i = start; i < end; i++) count += Number(values[i] >= least) & Number(values[i] <= most);
  return count;
}
