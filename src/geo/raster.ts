import type { Grid } from "./grid.js";

/** What a band's numbers mean, and their unit. */
export const QUANTITY_UNITS = {
  "path-loss": "dB",
  "field-strength": "dBµV/m",
  "received-power": "dBm",
  /** Bit k is set where transmitter k (from 0) is in sight. */
  "line-of-sight": "",
  elevation: "m",
  /** The transmitter's number, from 1. */
  "best-server": "",
  "server-count": "",
  sinr: "dB",
} as const;

export type Quantity = keyof typeof QUANTITY_UNITS;

export interface Band {
  quantity: Quantity;
  /** One for each cell of the grid; NaN is nodata. */
  values: Float32Array;
}

export interface Raster {
  grid: Grid;
  bands: Band[];
}

/** Whether a value is at least as good as the threshold. Only for a loss is less better. */
export function meetsThreshold(quantity: Quantity, value: number, threshold: number): boolean {
  return quantity === "path-loss" ? value <= threshold : value >= threshold;
}

/** The least and the greatest value that meet it. */
export const rangeMeeting = (quantity: Quantity, threshold: number): [number, number] =>
  quantity === "path-loss" ? [-Infinity, threshold] : [threshold, Infinity];

const NAN_BYTES = new Uint8Array(Float32Array.of(Number.NaN).buffer);

/** A buffer's fill copies in bulk. An array's own takes five times as long in shared memory. */
export function fillWithNaN(values: Float32Array): Float32Array {
  Buffer.from(values.buffer, values.byteOffset, values.byteLength).fill(NAN_BYTES);
  return values;
}

/** A value for each cell, all nodata. */
export const emptyBand = ({ width, height }: Grid): Float32Array => new Float32Array(width * height).fill(Number.NaN);
