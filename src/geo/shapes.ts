// Points, lines and polygons in longitude and latitude, and the cells that they take.
import { type Bounds, type LatLon, unwrapLon } from "./geodesy.js";
import { cellsPerDeg, type Grid, latRow, lonColumn } from "./grid.js";

export type LonLat = [lon: number, lat: number];

/** Any GeoJSON geometry, flattened. */
export interface Shape {
  points: LonLat[];
  lines: LonLat[][];
  /** Each has its outer ring, then its holes. */
  polygons: LonLat[][][];
}

export const pointShape = ({ lat, lon }: LatLon): Shape => ({ points: [[lon, lat]], lines: [], polygons: [] });

export const outlinesOf = (shape: Shape): LonLat[][] => [...shape.lines, ...shape.polygons.flat()];

export function shapeBounds(shape: Shape): Bounds {
  const all = [...shape.points, ...outlinesOf(shape).flat()];
  const bounds = { west: all[0][0], south: all[0][1], east: all[0][0], north: all[0][1] };
  for (const [lon, lat] of all) {
    const near = unwrapLon(lon, all[0][0]);
    bounds.west = Math.min(bounds.west, near);
    bounds.east = Math.max(bounds.east, near);
    bounds.south = Math.min(bounds.south, lat);
    bounds.north = Math.max(bounds.north, lat);
  }
  return bounds;
}

/** Where a label goes: the first point, or else the middle of the shape's box. */
export function shapeMiddle(shape: Shape): LatLon {
  if (shape.points.length > 0) return { lon: shape.points[0][0], lat: shape.points[0][1] };
  const { west, south, east, north } = shapeBounds(shape);
  return { lat: (south + north) / 2, lon: (west + east) / 2 };
}

/** Fractional columns and rows. Each step goes the short way round, so a line may cross the antimeridian. */
export function onGrid(grid: Grid, line: LonLat[]): [column: number, row: number][] {
  const lons: number[] = [];
  for (const [lon] of line) lons.push(unwrapLon(lon, lons.at(-1) ?? lon));
  const middleLon = (lons.reduce((a, b) => Math.min(a, b)) + lons.reduce((a, b) => Math.max(a, b))) / 2;
  const middle = lonColumn(grid, middleLon);
  return line.map(([, lat], i) => [middle + (lons[i] - middleLon) * cellsPerDeg(grid), latRow(grid, lat)]);
}

/** Calls `visit` for each run of cells whose centres lie in the polygon. Runs may lie off the grid. */
export function forEachRunInside(
  grid: Grid,
  polygon: LonLat[][],
  visit: (row: number, first: number, end: number) => void,
  [firstRow, endRow] = [0, grid.height],
): void {
  const crossings = new Map<number, number[]>();
  for (const ring of polygon.map((line) => onGrid(grid, line))) {
    for (const [i, [x1, y1]] of ring.entries()) {
      const [x2, y2] = ring[(i + 1) % ring.length];
      for (let row = Math.max(firstRow, Math.ceil(Math.min(y1, y2))); row < Math.min(endRow, Math.max(y1, y2)); row++) {
        const x = x1 + ((row - y1) / (y2 - y1)) * (x2 - x1);
        if (!crossings.get(row)?.push(x)) crossings.set(row, [x]);
      }
    }
  }
  for (const [row, xs] of crossings) {
    xs.sort((a, b) => a - b);
    for (let i = 0; i + 1 < xs.length; i += 2) visit(row, Math.ceil(xs[i]), Math.ceil(xs[i + 1]));
  }
}

/**
 * Calls `visit`, perhaps more than once, with the index of each cell of the grid that the shape touches, or comes
 * within `marginCells` of.
 */
export function forEachCellTouched(
  grid: Grid,
  shape: Shape,
  visit: (index: number) => void,
  marginCells: number,
): void {
  const touch = (x: number, y: number): void => {
    for (
      let row = Math.max(0, Math.round(y - marginCells));
      row <= Math.min(grid.height - 1, Math.round(y + marginCells));
      row++
    ) {
      for (
        let column = Math.max(0, Math.round(x - marginCells));
        column <= Math.min(grid.width - 1, Math.round(x + marginCells));
        column++
      )
        visit(row * grid.width + column);
    }
  };
  for (const [x, y] of shape.points.map((point) => onGrid(grid, [point])[0])) touch(x, y);
  for (const line of outlinesOf(shape).map((outline) => onGrid(grid, outline))) {
    for (let i = 1; i < line.length; i++) {
      const [[x1, y1], [x2, y2]] = [line[i - 1], line[i]];
      if (
        Math.max(x1, x2) < -1 ||
        Math.max(y1, y2) < -1 ||
        Math.min(x1, x2) > grid.width ||
        Math.min(y1, y2) > grid.height
      )
        continue;
      const steps = Math.max(1, Math.ceil(4 * Math.hypot(x2 - x1, y2 - y1)));
      for (let step = 0; step <= steps; step++) touch(x1 + ((x2 - x1) * step) / steps, y1 + ((y2 - y1) * step) / steps);
    }
  }
  for (const polygon of shape.polygons) {
    forEachRunInside(grid, polygon, (row, first, end) => {
      for (let column = Math.max(0, first); column < Math.min(grid.width, end); column++)
        visit(row * grid.width + column);
    });
  }
}
