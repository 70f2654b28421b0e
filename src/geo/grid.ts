import { type Bounds, cellSizeM, type LatLon, unwrapLon } from "./geodesy.js";
import { ARCSEC_PER_DEG } from "./units.js";

/**
 * Cells in EPSG:4326, row by row from the north-west. Centres lie on whole multiples of the resolution,
 * so any two grids of one resolution line up. Across the antimeridian, longitudes run on past 180.
 */
export interface Grid {
  resolutionArcsec: number;
  /** The first column's centre lies at this multiple of the resolution. */
  westIndex: number;
  /** The first row's centre lies at this multiple of the resolution. */
  northIndex: number;
  width: number;
  height: number;
}

/** Positions this close to a cell's centre, in cells, are on it: the rest is rounding. */
const ON_CENTRE = 1e-6;

/** For a map, and for the terrain of one site. At this size the sweep's arrays fit WebAssembly's 4 GB. */
export const MAX_CELLS = 200e6;

export const cellsPerDeg = (grid: Pick<Grid, "resolutionArcsec">): number => ARCSEC_PER_DEG / grid.resolutionArcsec;

/** The smallest grid whose centres enclose the box, plus a margin of whole cells. */
export function gridCovering(bounds: Bounds, resolutionArcsec: number, marginCells = 0): Grid {
  const scale = cellsPerDeg({ resolutionArcsec });
  const westIndex = Math.floor(bounds.west * scale + ON_CENTRE) - marginCells;
  const eastIndex = Math.ceil(bounds.east * scale - ON_CENTRE) + marginCells;
  const southIndex = Math.floor(bounds.south * scale + ON_CENTRE) - marginCells;
  const northIndex = Math.ceil(bounds.north * scale - ON_CENTRE) + marginCells;
  return {
    resolutionArcsec,
    westIndex,
    northIndex,
    width: eastIndex - westIndex + 1,
    height: northIndex - southIndex + 1,
  };
}

export const rowLat = (grid: Grid, row: number): number => (grid.northIndex - row) / cellsPerDeg(grid);

/** Not wrapped: it may exceed 180. */
export const columnLon = (grid: Grid, column: number): number => (grid.westIndex + column) / cellsPerDeg(grid);

/** A fractional row, whole at a cell's centre. */
export const latRow = (grid: Grid, lat: number): number => grid.northIndex - lat * cellsPerDeg(grid);

/** A fractional column, whole at a cell's centre, for any spelling of the longitude. */
export function lonColumn(grid: Grid, lon: number): number {
  return unwrapLon(lon, columnLon(grid, grid.width / 2)) * cellsPerDeg(grid) - grid.westIndex;
}

/** The outer edges of the outer cells. */
export function gridBounds(grid: Grid): Bounds {
  return {
    west: columnLon(grid, -0.5),
    south: rowLat(grid, grid.height - 0.5),
    east: columnLon(grid, grid.width - 0.5),
    north: rowLat(grid, -0.5),
  };
}

/** The index of the cell that holds the point, if the grid has one. */
export function cellAt(grid: Grid, point: LatLon): number | undefined {
  const column = Math.round(lonColumn(grid, point.lon));
  const row = Math.round(latRow(grid, point.lat));
  return column >= 0 && column < grid.width && row >= 0 && row < grid.height ? row * grid.width + column : undefined;
}

/**
 * Bilinear interpolation at a fractional position. Beside a gap (NaN, or the grid's edge) the neighbours that
 * exist share the weight, so data reaches to the edge of its cell and no farther.
 */
export function bilinear(
  grid: Pick<Grid, "width" | "height">,
  values: Float32Array,
  column: number,
  row: number,
): number {
  const { width, height } = grid;
  const x = Math.floor(column);
  const y = Math.floor(row);
  const u = column - x;
  const v = row - y;
  if (x >= 0 && y >= 0 && x + 1 < width && y + 1 < height) {
    const i = y * width + x;
    const top = values[i] + u * (values[i + 1] - values[i]);
    const bottom = values[i + width] + u * (values[i + width + 1] - values[i + width]);
    const value = top + v * (bottom - top);
    if (!Number.isNaN(value)) return value;
  }
  const at = (c: number, r: number): number =>
    c >= 0 && r >= 0 && c < width && r < height ? values[r * width + c] : Number.NaN;
  if (Number.isNaN(at(Math.round(column), Math.round(row)))) return Number.NaN;
  let sum = 0;
  let weights = 0;
  for (let corner = 0; corner < 4; corner++) {
    const value = at(x + (corner & 1), y + (corner >> 1));
    if (Number.isNaN(value)) continue;
    const weight = (corner & 1 ? u : 1 - u) * (corner >> 1 ? v : 1 - v);
    sum += weight * value;
    weights += weight;
  }
  return sum / weights;
}

/** Calls `visit` for each run of cells that a part shares with the whole, which has the same resolution. */
export function forEachSharedRun(
  whole: Grid,
  part: Grid,
  visit: (wholeStart: number, partStart: number, length: number) => void,
): void {
  const column = part.westIndex - whole.westIndex;
  const row = whole.northIndex - part.northIndex;
  const first = Math.max(0, -column);
  const length = Math.min(part.width, whole.width - column) - first;
  for (let y = Math.max(0, -row); length > 0 && y < Math.min(part.height, whole.height - row); y++) {
    visit((row + y) * whole.width + column + first, y * part.width + first, length);
  }
}

export function cellAreaKm2(grid: Grid, row: number): number {
  const { northSouthM, eastWestM } = cellSizeM(rowLat(grid, row), grid.resolutionArcsec);
  return (northSouthM * eastWestM) / 1e6;
}
