// What every process that stores a raster does around its analysis.
import { join } from "node:path";
import { type RasterSite, writeRaster } from "../../src/formats/raster-file.js";
import type { Quantity, Raster } from "../../src/geo/raster.js";
import type { MapInputs } from "../../src/inputs/map.js";
import { loadStyle } from "../../src/render/style.js";
import type { TerrainCredit } from "../../src/terrain/terrain.js";
import { RASTER_FILE, type RunContext, type Summary } from "./definition.js";

export interface RasterRun<S> {
  process: string;
  /** Of the first band, which the maps show. */
  quantity: Quantity;
  compute(): Promise<{ raster: Raster; summary: S; sites?: RasterSite[] }>;
}

/** Reads the colour file and the layers first, so that a fault in them is found before the long part. */
export async function runRasterProcess<S extends Summary & { terrain?: TerrainCredit }>(
  inputs: MapInputs & { threshold?: number },
  context: RunContext,
  { process, quantity, compute }: RasterRun<S>,
): Promise<S> {
  const style = await loadStyle(quantity, inputs);
  const { raster, summary, sites } = await compute();
  await writeRaster(join(context.folder, RASTER_FILE), raster, {
    request: { process, inputs },
    style,
    sites: sites?.map(({ name, lat, lon }) => ({ name, lat, lon })),
    attribution: summary.terrain?.attribution,
  });
  return summary;
}
