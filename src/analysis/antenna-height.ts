import { InputError } from "../errors.js";
import type { Site } from "../inputs/site.js";
import { MODEL_RANGES } from "../models/parameters.js";

/** The antenna's height above the ground that it stands on. `field` names the site in errors. */
export function heightAboveGroundM(site: Site, groundElevationM: number, field: string): number {
  if (site.heightReference === "ground") return site.heightM;
  const heightM = site.heightM - groundElevationM;
  const [minM, maxM] = MODEL_RANGES.heightM;
  if (heightM >= minM && heightM <= maxM) return heightM;
  throw new InputError(
    `the ground there is ${groundElevationM.toFixed(1)} m above sea level, so ${site.heightM} m puts the antenna ` +
      `${heightM.toFixed(1)} m above it; ${minM} to ${maxM} m is allowed.`,
    `${field}.heightM`,
  );
}
