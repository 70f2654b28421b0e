// The tiles of Web Mercator, counted from the north-west.
import { pointToTileFraction, tileToBBOX } from "@mapbox/tilebelt";
import { type Bounds, wrapLon } from "../src/geo/geodesy.js";
import { MERCATOR_HALF_SIDE_M, MERCATOR_MAX_LAT, mercatorLat } from "../src/geo/mercator.js";
import { ARCSEC_PER_DEG } from "../src/geo/units.js";

export interface Tile {
  z: number;
  x: number;
  y: number;
}

/** What a set of tiles says of itself. */
export interface Tileset {
  title: string;
  bounds: Bounds;
  minZoom: number;
  maxZoom: number;
  attribution: string[];
}

export const TILE_PX = 256;
export const MAX_ZOOM = 24;

export const isTile = ({ z, x, y }: Tile): boolean => z <= MAX_ZOOM && x < 2 ** z && y < 2 ** z;

export function tileBounds({ z, x, y }: Tile): Bounds {
  const [west, south, east, north] = tileToBBOX([x, y, z]);
  return { west, south, east, north };
}

/** The centres of a tile's pixels. */
export function pixelCentres({ z, x, y }: Tile, sizePx: number): { lons: Float64Array; lats: Float64Array } {
  const tileCount = 2 ** z;
  const shares = (first: number): Float64Array =>
    new Float64Array(sizePx).map((_, i) => (first + (i + 0.5) / sizePx) / tileCount);
  return {
    lons: shares(x).map((share) => 360 * share - 180),
    lats: shares(y).map((share) => mercatorLat((1 - 2 * share) * MERCATOR_HALF_SIDE_M)),
  };
}

/** The first zoom whose pixels are no wider than a cell. */
export const nativeZoom = (resolutionArcsec: number): number =>
  Math.max(0, Math.ceil(Math.log2((360 * ARCSEC_PER_DEG) / TILE_PX / resolutionArcsec)));

/** As metadata must spell it: within ±180°, so a box across the antimeridian spans the world. */
export function worldBox({
  west,
  south,
  east,
  north,
}: Bounds): [west: number, south: number, east: number, north: number] {
  const [left, right] = [wrapLon(west), wrapLon(west) + east - west];
  const clamped = (lat: number): number => Math.max(-MERCATOR_MAX_LAT, Math.min(MERCATOR_MAX_LAT, lat));
  return right > 180 ? [-180, clamped(south), 180, clamped(north)] : [left, clamped(south), right, clamped(north)];
}

/** Longitude, latitude, and a zoom at which the whole box shows. */
export function centreOf({
  bounds: { west, south, east, north },
  minZoom,
  maxZoom,
}: Tileset): [number, number, number] {
  const zoom = Math.floor(Math.log2(720 / Math.max(east - west, north - south)));
  return [wrapLon((west + east) / 2), (south + north) / 2, Math.max(minZoom, Math.min(maxZoom, zoom))];
}

/** The first and last row and column that hold part of the box. */
export function tileLimits(
  bounds: Bounds,
  z: number,
): { minRow: number; maxRow: number; minColumn: number; maxColumn: number } {
  const [west, south, east, north] = worldBox(bounds);
  const index = (place: number): number => Math.max(0, Math.min(2 ** z - 1, Math.floor(place)));
  const [row, column] = [
    (lat: number) => index(pointToTileFraction(0, lat, z)[1]),
    (lon: number) => index(((lon + 180) / 360) * 2 ** z),
  ];
  return { minRow: row(north), maxRow: row(south), minColumn: column(west), maxColumn: column(east) };
}

export const zoomsOf = ({ minZoom, maxZoom }: Pick<Tileset, "minZoom" | "maxZoom">): number[] =>
  Array.from({ length: maxZoom - minZoom + 1 }, (_, i) => minZoom + i);

/** The side of a pixel at the equator, and the scale at the standard's 0.28 mm a pixel. */
export function zoomScale(z: number): { cellSizeM: number; denominator: number } {
  const cellSizeM = (2 * MERCATOR_HALF_SIDE_M) / TILE_PX / 2 ** z;
  return { cellSizeM, denominator: cellSizeM / 0.00028 };
}
