// Cuts from half-power beamwidths: the parabola in dB of 3GPP's antenna model, down to a floor.

export const DEFAULT_FRONT_TO_BACK_DB = 25;
export const HALF_POWER_DB = 3;

/** Steps fine enough that interpolation stays within 0.01 dB of the parabola. */
const stepsOver = (spanDeg: number, beamwidthDeg: number): number => spanDeg * Math.ceil(20 / beamwidthDeg);

export function horizontalFromBeamwidth(beamwidthDeg: number, frontToBackDb: number): Float32Array {
  // A wide beam's parabola would stop short of the front-to-back ratio, so a higher power takes its place.
  const exponent = Math.max(2, Math.log(frontToBackDb / HALF_POWER_DB) / Math.log(360 / beamwidthDeg));
  const steps = stepsOver(360, beamwidthDeg);
  return new Float32Array(steps + 1).map((_, i) => {
    const offAxisDeg = (360 * Math.min(i, steps - i)) / steps;
    return -Math.min(frontToBackDb, HALF_POWER_DB * ((2 * offAxisDeg) / beamwidthDeg) ** exponent);
  });
}

export function verticalFromBeamwidth(beamwidthDeg: number, depthDb: number): Float32Array {
  const steps = stepsOver(180, beamwidthDeg);
  return new Float32Array(steps + 1).map((_, i) => {
    const elevationDeg = (180 * i) / steps - 90;
    return -Math.min(depthDb, HALF_POWER_DB * ((2 * elevationDeg) / beamwidthDeg) ** 2);
  });
}
