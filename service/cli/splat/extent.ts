// The ground that SPLAT! puts on a map: whole tiles of 1°. The rules and figures are measured on SPLAT! 1.4.2.
import { InputError } from "../../../src/errors.js";
import { type Bounds, type LatLon, unionBounds } from "../../../src/geo/geodesy.js";
import { cellsPerDeg, type Grid, MAX_CELLS } from "../../../src/geo/grid.js";
import { M_PER_FOOT, M_PER_MILE, RAD_PER_DEG } from "../../../src/geo/units.js";

/** The height of the row of colours below a map. */
export const STRIP_PX = 30;

const M_PER_DEG_OF_RANGE = 57 * M_PER_MILE;
/** Beyond this latitude, the map is widened no further. */
const WIDEST_LAT = 70;

/** The range without -R: the sum of the two horizons over a smooth sea, each √(1.5 · feet) miles. */
export function defaultRangeM(txAboveSeaM: number, rxHeightM: number): number {
  const horizonM = (heightM: number): number => Math.sqrt((1.5 * Math.max(0, heightM)) / M_PER_FOOT) * M_PER_MILE;
  return horizonM(txAboveSeaM) + horizonM(rxHeightM);
}

/** The tiles around a site. A site on a whole degree belongs to the tile north and west of it. */
export function tilesAround({ lat, lon }: LatLon, rangeM: number): Bounds {
  const latDeg = rangeM / M_PER_DEG_OF_RANGE;
  const lonDeg = latDeg / Math.cos(Math.min(WIDEST_LAT, Math.abs(lat)) * RAD_PER_DEG);
  return {
    west: Math.ceil(lon - lonDeg) - 1,
    south: Math.max(-90, Math.floor(lat - latDeg)),
    east: Math.ceil(lon + lonDeg),
    north: Math.min(90, Math.floor(lat + latDeg) + 1),
  };
}

/** One pixel a post. As in the tiles, the posts of the north and east edges belong to the neighbours. */
export function mapGrid(boxes: Bounds[], resolutionArcsec: number): Grid {
  const { west, south, east, north } = unionBounds(boxes);
  const cells = (degrees: number): number => Math.round(degrees * cellsPerDeg({ resolutionArcsec }));
  if (cells(east - west) * cells(north - south) > MAX_CELLS)
    throw new InputError(`the map would pass the limit of ${MAX_CELLS / 1e6} million pixels.`, "-R");
  return {
    resolutionArcsec,
    westIndex: cells(west),
    northIndex: cells(north) - 1,
    width: cells(east - west),
    height: cells(north - south),
  };
}
