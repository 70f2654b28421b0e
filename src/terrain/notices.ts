// What users are told about gaps and faults in the terrain.
import { InputError } from "../errors.js";
import { type LatLon, placeText } from "../geo/geodesy.js";
import type { Warning } from "../warnings.js";
import type { Repairs, Terrain, TerrainReadOptions } from "./terrain.js";
import { tileNameAt } from "./tile-names.js";

const MAX_NAMED_TILES = 40;
/** No dry land lies lower. */
export const LOWEST_SHORE_M = -450;

export const SEA_BED: Warning = {
  code: "terrain-sea-bed",
  message: `The terrain goes below ${LOWEST_SHORE_M} m, so it seems to hold the sea bed. Paths over water need the surface.`,
};

export function tileList(tiles: Iterable<string>): string {
  const names = [...tiles].sort();
  const more = names.length > MAX_NAMED_TILES ? ` and ${names.length - MAX_NAMED_TILES} more` : "";
  return `${names.slice(0, MAX_NAMED_TILES).join(", ")}${more}`;
}

export const MISSING_CODE = "terrain-missing";

export function missingWarnings(tiles: Set<string>, missingTerrain: TerrainReadOptions["missingTerrain"]): Warning[] {
  const outcome = missingTerrain === "sea" ? "It is taken as sea level." : "Nothing is computed in or behind the gap.";
  const message = `Terrain is missing in all or part of ${tileList(tiles)}. ${outcome}`;
  return tiles.size > 0 ? [{ code: MISSING_CODE, message }] : [];
}

export const REPAIRED_CODE = "terrain-repaired";

export function repairWarnings({ voids, spikes }: Repairs): Warning[] {
  const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
  const message = `In this terrain ${counted(voids, "void")} and ${counted(spikes, "spike")} were filled from the posts around them.`;
  return voids + spikes > 0 ? [{ code: REPAIRED_CODE, message }] : [];
}

/** People often get the sign of a longitude wrong. Empty unless there is terrain at the mirror image. */
async function mirrorHint(terrain: Terrain, { lat, lon }: LatLon): Promise<string> {
  const mirror = { lat, lon: -lon };
  if ((await terrain.resolutionArcsecAt(mirror)) === undefined) return "";
  return (
    ` There is terrain at its mirror image, ${placeText(mirror)}: check the sign of the longitude. ` +
    "East is positive in requests, and negative in SPLAT!'s files."
  );
}

export async function noTerrainError(terrain: Terrain, place: LatLon, field: string): Promise<InputError> {
  const remedy = (await mirrorHint(terrain, place)) || ' Add terrain for it, or set missingTerrain to "sea".';
  return new InputError(`there is no terrain at ${placeText(place)} (tile ${tileNameAt(place)}).${remedy}`, field);
}

/** For a site that has no terrain, and so stands on the sea. */
export async function siteAtSeaWarnings(terrain: Terrain, place: LatLon, label: string): Promise<Warning[]> {
  if ((await terrain.resolutionArcsecAt(place)) !== undefined) return [];
  const message = `There is no terrain under ${label}, at ${placeText(place)}, so it stands at sea level.`;
  return [{ code: "site-without-terrain", message: message + (await mirrorHint(terrain, place)) }];
}
