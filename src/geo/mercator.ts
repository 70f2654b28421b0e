// Web Mercator (EPSG:3857), which treats the Earth as a sphere of the equator's radius.
import { RAD_PER_DEG } from "./units.js";

const RADIUS_M = 6378137;
export const MERCATOR_HALF_SIDE_M = Math.PI * RADIUS_M;
export const MERCATOR_MAX_LAT = 85.0511287798066;

export const mercatorXM = (lon: number): number => RADIUS_M * lon * RAD_PER_DEG;
export const mercatorYM = (lat: number): number => RADIUS_M * Math.asinh(Math.tan(lat * RAD_PER_DEG));
export const mercatorLat = (yM: number): number => Math.atan(Math.sinh(yM / RADIUS_M)) / RAD_PER_DEG;
