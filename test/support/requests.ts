import { SUMMIT } from "../../service/processes/examples.js";

/** A coverage of a moment on the bundled terrain. Each height gives another result. */
export const smallCoverage = (heightM = 20, more = {}) => ({
  transmitters: [{ ...SUMMIT, heightM }],
  radiusKm: 3,
  ...more,
});

/** A coverage of many seconds, most of it over a sea that stands in for missing terrain. */
export const longCoverage = (siteCount = 30) => ({
  transmitters: Array.from({ length: siteCount }, (_, i) => ({ ...SUMMIT, heightM: 20 + i })),
  radiusKm: 100,
  missingTerrain: "sea",
});
