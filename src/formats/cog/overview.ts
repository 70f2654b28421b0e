import type { Plane } from "./block.js";

/** `nearest` is for codes, whose mean would be another code. */
export type Resampling = "mean" | "nearest";

const halved = (cells: number): number => Math.ceil(cells / 2);

/** Means keep to the step of the values themselves, which is what lets them compress. */
const STEPS_PER_UNIT = 128;

/** The first of the two cells around the centre of each halved one. An overview spans exactly the same ground. */
function pairStarts(cells: number): Int32Array {
  const starts = new Int32Array(halved(cells));
  for (let i = 0; i < starts.length; i++) {
    starts[i] = Math.max(0, Math.min(cells - 2, Math.round(((i + 0.5) * cells) / starts.length - 1)));
  }
  return starts;
}

/** Where two or more of the four have a value, so that data neither grows nor shrinks by much. */
function meanBesideGap(a: number, b: number, c: number, d: number): number {
  const count =
    Number(!Number.isNaN(a)) + Number(!Number.isNaN(b)) + Number(!Number.isNaN(c)) + Number(!Number.isNaN(d));
  return count < 2 ? Number.NaN : ((a || 0) + (b || 0) + (c || 0) + (d || 0)) / count;
}

function meanRow(top: Float32Array, bottom: Float32Array, starts: Int32Array, out: Float32Array): void {
  const next = top.length > 1 ? 1 : 0;
  for (let i = 0; i < starts.length; i++) {
    const x = starts[i];
    let mean = (top[x] + top[x + next] + bottom[x] + bottom[x + next]) / 4;
    if (Number.isNaN(mean)) mean = meanBesideGap(top[x], top[x + next], bottom[x], bottom[x + next]);
    out[i] = Number.isNaN(mean) ? Number.NaN : Math.floor(mean * STEPS_PER_UNIT + 0.5) / STEPS_PER_UNIT;
  }
}

/** The plane at half the resolution. */
export function overviewOf(plane: Plane, resampling: Resampling): Plane {
  const width = halved(plane.width);
  const height = halved(plane.height);
  const values = new Float32Array(width * height);
  const columns = pairStarts(plane.width);
  const rowOf = (y: number): Float32Array => plane.values.subarray(y * plane.width, (y + 1) * plane.width);
  pairStarts(plane.height).forEach((y, row) => {
    const top = rowOf(y);
    const out = values.subarray(row * width, (row + 1) * width);
    if (resampling === "mean") meanRow(top, rowOf(Math.min(y + 1, plane.height - 1)), columns, out);
    else for (let i = 0; i < width; i++) out[i] = top[columns[i]];
  });
  return { width, height, values };
}
