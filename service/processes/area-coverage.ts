import * as z from "zod";
import { type CoverageSummary, computeCoverage } from "../../src/analysis/coverage.js";
import { coverageFields } from "../../src/inputs/coverage.js";
import { mapFields } from "../../src/inputs/map.js";
import { checkGround } from "../../src/inputs/radio.js";
import type { ProcessDefinition } from "./definition.js";
import { rasterOutputs } from "./raster-outputs.js";
import { runRasterProcess } from "./raster-result.js";

const inputs = z.strictObject({ ...coverageFields, ...mapFields }).superRefine(checkGround);

export default {
  id: "area-coverage",
  version: "1.0.0",
  title: "Area coverage",
  description: "Path loss, field strength, received power or line of sight around one transmitter or several.",
  inputs,
  example: {
    transmitters: [{ name: "Summit", lat: 36.5658, lon: -84.2725, heightM: 20, frequencyMHz: 868, eirpW: 0.5 }],
    radiusKm: 10,
    quantity: "received-power",
  },
  outputs: rasterOutputs,
  run: (given, context) =>
    runRasterProcess(given, context, {
      process: "area-coverage",
      quantity: given.quantity,
      compute: async () => ({ ...(await computeCoverage(given, context)), sites: given.transmitters }),
    }),
} satisfies ProcessDefinition<typeof inputs, CoverageSummary>;
