// The outputs that derive from a stored raster. Their writers load on first use, so a run pays for none of them.
import type { MapInputs } from "../../src/inputs/map.js";
import type { OutputDefinition, Summary } from "./definition.js";

type Output = OutputDefinition<MapInputs, Summary>;

const GEOTIFF = "image/tiff; application=geotiff";

const raster: Output = {
  title: "Raster",
  description: "The values as a Cloud Optimized GeoTIFF in EPSG:4326: float32, with NaN for nodata.",
  formats: [{ mediaType: GEOTIFF, extension: "tif" }],
};

export const rasterOutputs = { raster };
