import { wrapLon } from "../../src/geo/geodesy.js";
import { columnLon, rowLat } from "../../src/geo/grid.js";
import type { Terrain } from "../../src/terrain/terrain.js";

/** A whole world whose height is a function of the place. NaN is a gap. */
export function syntheticTerrain(elevationM: (lat: number, lon: number) => number, resolutionArcsec = 3): Terrain {
  return {
    resolutionArcsecAt: async ({ lat, lon }) => (Number.isNaN(elevationM(lat, lon)) ? undefined : resolutionArcsec),
    fingerprint: async () => elevationM.toString(),
    async read(grid, { into, missingTerrain }) {
      const elevationsM = into ?? new Float32Array(grid.width * grid.height);
      for (let row = 0; row < grid.height; row++) {
        for (let column = 0; column < grid.width; column++) {
          const value = elevationM(rowLat(grid, row), wrapLon(columnLon(grid, column)));
          elevationsM[row * grid.width + column] = Number.isNaN(value) && missingTerrain === "sea" ? 0 : value;
        }
      }
      const credit = { resolutionArcsec: grid.resolutionArcsec, sources: ["synthetic"], attribution: [] };
      return { grid, elevationsM, credit, warnings: [] };
    },
  };
}
