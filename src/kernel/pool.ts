// The threads and the memory that sweeps share, one sweep at a time. Neither keeps a process from ending.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { setImmediate as yieldTurn } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { packageFile } from "../package-file.js";
import { type Assignment, sweepSectors, type ThreadResult } from "./instance.js";

const PAGE_BYTES = 65536;
/** The kernel's own constants lie below this address. */
const FIRST_ADDRESS = PAGE_BYTES;
export const MAX_MEMORY_BYTES = 65536 * PAGE_BYTES;
/** WebAssembly memory never shrinks, so a larger one is dropped once it has lain idle. */
const KEPT_MEMORY_BYTES = 256e6;
/** Enough for 50 km at 3″. */
const USUAL_MEMORY_BYTES = 18e6;
const IDLE_MS = 3000;
const SLICE_MS = 2;

let module: WebAssembly.Module | undefined;
let memory: WebAssembly.Memory | undefined;
let workers: Worker[] = [];
let ownThreads = 0;
let freeAddress = FIRST_ADDRESS;
let lastTurn: Promise<unknown> = Promise.resolve();
let idleTimer: NodeJS.Timeout | undefined;

export function kernelModule(): WebAssembly.Module {
  module ??= new WebAssembly.Module(readFileSync(packageFile("dist", "kernel.wasm")));
  return module;
}

/** The shared memory, grown to hold at least this much. */
export function sharedMemory(bytes: number): WebAssembly.Memory {
  memory ??= new WebAssembly.Memory({ initial: 1, maximum: MAX_MEMORY_BYTES / PAGE_BYTES, shared: true });
  const missingPages = Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES);
  if (missingPages > 0) memory.grow(missingPages);
  return memory;
}

export const firstFreeAddress = (): number => freeAddress;

/**
 * Values that lie at the first free address, for the caller to keep. A dedicated process gives that memory away once,
 * since fresh pages for a copy would cost a tenth of its one sweep.
 */
export function takeValues(values: Float32Array): Float32Array {
  if (ownThreads === 0 || freeAddress > FIRST_ADDRESS || values.byteLength > USUAL_MEMORY_BYTES) return values.slice();
  freeAddress += Math.ceil(values.byteLength / PAGE_BYTES) * PAGE_BYTES;
  return values;
}

export const threadCount = (threads: number | undefined): number => Math.max(1, threads ?? availableParallelism());

/**
 * For a process that exists to sweep, and so not for the library. Its own thread joins in, which spares the start
 * of one. The others boot, and ready the memory, while it still loads its code.
 */
export function dedicateToSweeps(threads?: number): void {
  ownThreads = 1;
  startThreads(threads);
  workers[0]?.postMessage(new Int32Array(sharedMemory(USUAL_MEMORY_BYTES).buffer));
}

export function startThreads(threads?: number): void {
  while (workers.length < threadCount(threads) - ownThreads) {
    const worker = new Worker(packageFile("dist", "kernel-worker.cjs"), { execArgv: [] });
    const forget = (): void => {
      workers = workers.filter((other) => other !== worker);
    };
    worker.on("error", forget).on("exit", forget).unref();
    workers.push(worker);
  }
}

/** A thread holds the memory until its own garbage is collected, which may be never. So the threads go too. */
function dropMemory(): void {
  for (const worker of workers) void worker.terminate();
  workers = [];
  memory = undefined;
}

/** Runs `work` when no other has the pool. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const turn = lastTurn.then(async () => {
    clearTimeout(idleTimer);
    try {
      return await work();
    } finally {
      if (memory && memory.buffer.byteLength > KEPT_MEMORY_BYTES) idleTimer = setTimeout(dropMemory, IDLE_MS).unref();
    }
  });
  lastTurn = turn.then(
    () => {},
    () => {},
  );
  return turn;
}

function assign(worker: Worker, assignment: Assignment): Promise<ThreadResult> {
  return new Promise((resolve, reject) => {
    const leave = (): void => void worker.off("message", finish).off("error", fail).off("exit", fail).unref();
    const finish = (result: ThreadResult): void => {
      leave();
      resolve(result);
    };
    const fail = (cause: unknown): void => {
      leave();
      Atomics.store(assignment.nextSector, 0, assignment.sectorCount);
      reject(new Error("A thread of the sweep stopped.", { cause }));
    };
    worker.on("message", finish).on("error", fail).on("exit", fail).ref();
    worker.postMessage(assignment);
  });
}

/** In slices, between which the process does its other work. */
function sweepHere(assignment: Assignment): Promise<ThreadResult> {
  let sliceEndMs = 0;
  return sweepSectors(assignment, async () => {
    if (performance.now() < sliceEndMs) return;
    await yieldTurn();
    sliceEndMs = performance.now() + SLICE_MS;
  });
}

/** One thread for each assignment. Even if one fails, all have left the memory when this settles. */
export async function runOnThreads(assignments: Assignment[]): Promise<ThreadResult[]> {
  startThreads(assignments.length);
  const runs = assignments.map((assignment, i) =>
    i < assignments.length - ownThreads ? assign(workers[i], assignment) : sweepHere(assignment),
  );
  await Promise.allSettled(runs);
  return Promise.all(runs);
}
