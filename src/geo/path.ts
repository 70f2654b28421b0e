import { cellSizeM } from "./geodesy.js";

/**
 * The spacing that a terrain profile from this latitude aims for. It is the short side of a terrain cell, so that
 * no ridge is stepped over, and at most 3″ of latitude, since ITWOM changes character above 150 m.
 */
export function nominalStepM(lat: number, resolutionArcsec: number): number {
  const { northSouthM, eastWestM } = cellSizeM(lat, Math.min(resolutionArcsec, 3));
  return Math.min(northSouthM, Math.max(eastWestM, northSouthM / 4));
}

/** Links and map cells split a path alike: into this many equal steps, so that the profile ends at the receiver. */
export function stepCount(distanceM: number, stepM: number): number {
  return Math.max(1, Math.round(distanceM / stepM));
}
