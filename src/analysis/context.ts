import type { Terrain } from "../terrain/terrain.js";

/** What an analysis runs on, as against what it is asked. */
export interface AnalysisContext {
  terrain: Terrain;
  /** Threads for the sweep: one for each core unless given. */
  threads?: number;
  signal?: AbortSignal;
  /** The share done, from 0 to 1, and what is being done. */
  onProgress?: (share: number, message: string) => void;
}

/** A context for one stage of an analysis, whose progress fills the range from `start` to `end`. */
export function stage<Context extends AnalysisContext>(context: Context, start: number, end: number): Context {
  return { ...context, onProgress: (share, message) => context.onProgress?.(start + share * (end - start), message) };
}
