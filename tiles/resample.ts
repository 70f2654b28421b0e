// From a window of cells to a tile's pixels.
import { bilinear } from "../src/geo/grid.js";

interface Cells {
  width: number;
  height: number;
  cells: Float32Array;
}

/** For each column and row of pixels, its fractional place among the cells; NaN off the raster. */
interface Places {
  columns: Float64Array;
  rows: Float64Array;
}

type Paint = (values: Float32Array, pixels: Uint32Array) => void;

function pickColors(colors: Uint32Array, nearest: Int32Array, pixels: Uint32Array, start: number): void {
  for (let x = 0; x < nearest.length; x++) if (nearest[x] >= 0) pixels[start + x] = colors[nearest[x]];
}

export function paintNearest(
  { width, cells }: Cells,
  { columns, rows }: Places,
  paint: Paint,
  pixels: Uint32Array,
): void {
  const sizePx = columns.length;
  const nearest = new Int32Array(sizePx).map((_, x) => (Number.isNaN(columns[x]) ? -1 : Math.round(columns[x])));
  const colors = new Uint32Array(width);
  for (let y = 0; y < sizePx; y++) {
    const row = Math.round(rows[y]);
    if (y > 0 && row === Math.round(rows[y - 1])) {
      pixels.copyWithin(y * sizePx, (y - 1) * sizePx, y * sizePx);
    } else if (!Number.isNaN(row)) {
      paint(cells.subarray(row * width, (row + 1) * width), colors.fill(0));
      pickColors(colors, nearest, pixels, y * sizePx);
    }
  }
}

export function paintBlended(window: Cells, { columns, rows }: Places, paint: Paint, pixels: Uint32Array): void {
  const sizePx = columns.length;
  const values = new Float32Array(sizePx).fill(Number.NaN);
  for (let y = 0; y < sizePx; y++) {
    if (Number.isNaN(rows[y])) continue;
    for (let x = 0; x < sizePx; x++)
      if (!Number.isNaN(columns[x])) values[x] = bilinear(window, window.cells, columns[x], rows[y]);
    paint(values, pixels.subarray(y * sizePx, (y + 1) * sizePx));
  }
}
