import { bilinear, gridCovering, latRow, lonColumn } from "../../src/geo/grid.js";
import { openTerrain } from "../../src/terrain/open.js";

/** The height at a place, at the terrain's own resolution, and the warnings for the ground around it. */
export async function heightAt(sources: string[], lat: number, lon: number, options = {}, reading = {}) {
  const terrain = await openTerrain(sources, options);
  const box = { west: lon - 0.004, south: lat - 0.004, east: lon + 0.004, north: lat + 0.004 };
  const { elevationsM, grid, warnings, credit } = await terrain.read(
    gridCovering(box, (await terrain.resolutionArcsecAt({ lat, lon })) ?? 3),
    { missingTerrain: "mask", ...reading },
  );
  const heightM = bilinear(grid, elevationsM, lonColumn(grid, lon), latRow(grid, lat));
  return { heightM, credit, messages: warnings.map(({ message }) => message).join("\n") };
}
