import type { Warning } from "../warnings.js";

/** A reflection that arrives in phase gains this much, and nothing gains more. */
const MOST_GAIN_DB = 6;

/** `excessDb` is the least corrected loss, less that of free space. */
export function correctionWarnings(excessDb: number): Warning[] {
  const message =
    "With the correction, the loss can be far less than in free space, which is impossible. " +
    "A correction holds only for distances and ground like those that were measured.";
  return excessDb < -MOST_GAIN_DB ? [{ code: "correction-beats-free-space", message }] : [];
}
