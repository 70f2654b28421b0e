// (W9) to (W21): the canopy around the receiver. As src/models/itwom/clutter.ts, with its angles kept as sines.
import { frequencyMHz, isHorizontal, rxHeightM } from "../job";
import { refractivityN, rxAltitudeM } from "./path";

export const CANOPY_M: f64 = 22.5;
export const TRUE_EARTH_RADIUS_M: f64 = 6378137;
export const MAX_CLUTTER_DB: f64 = 22;
const CANOPY_INDEX: f64 = 1.001;

let psi: f64;

// The ray's way through the canopy.
let slantM: f64;
let runM: f64;
let heightM: f64;
let reflected: f64;

export function prepareClutter(): void {
  psi = max(0.01, Math.log10(frequencyMHz) - 2);
}

function refract(distanceM: f64, sourceM: f64): void {
  const airIndex = 1 + 1e-6 * refractivityN;
  const topM = TRUE_EARTH_RADIUS_M + CANOPY_M;
  let cosIncidence: f64 = 0;
  let cosRefracted: f64 = 0;
  let slant: f64 = 0;
  let run: f64 = 0;
  for (let round = 0; round < 5; round++) {
    const entryM = distanceM - run;
    const arcRad = entryM * (1 / TRUE_EARTH_RADIUS_M);
    const arc2 = arcRad * arcRad;
    const sinArc = arcRad * (1 + arc2 * (-1.0 / 6 + arc2 * (1.0 / 120)));
    const versine = arc2 * (0.5 + arc2 * (-1.0 / 24 + arc2 * (1.0 / 720)));
    const dropM = sourceM - CANOPY_M + topM * versine;
    const acrossM = abs(topM * sinArc);
    const perM = 1 / Math.sqrt(dropM * dropM + acrossM * acrossM);
    cosIncidence = (dropM * (1 - versine) - acrossM * sinArc) * perM;
    const sinRefracted = (airIndex / CANOPY_INDEX) * (acrossM * (1 - versine) + dropM * sinArc) * perM;
    cosRefracted = Math.sqrt(1 - sinRefracted * sinRefracted);
    slant = (CANOPY_M - rxHeightM) / cosRefracted;
    if (!(slant < entryM)) slant = entryM - 1 / entryM;
    const lastRun = run;
    run = slant * sinRefracted * (1 / (1 - 1 / TRUE_EARTH_RADIUS_M));
    // A run that has settled to a millimetre stays there.
    if (abs(run - lastRun) < 1e-3) break;
  }
  if (cosIncidence <= 0) {
    slantM = runM = min(0.1 * distanceM, 600);
    heightM = CANOPY_M + 1;
    reflected = 0.997;
    return;
  }
  const a = airIndex * (isHorizontal ? cosIncidence : cosRefracted);
  const b = CANOPY_INDEX * (isHorizontal ? cosRefracted : cosIncidence);
  slantM = slant;
  runM = run;
  heightM = sourceM;
  reflected = ((a - b) * (a - b)) / ((a + b) * (a + b));
}

function finiteClutterDb(distanceM: f64, sourceHeightM: f64, sourceGroundM: f64): f64 {
  const distanceKm = distanceM / 1000;
  if (sourceHeightM <= CANOPY_M) {
    const depthM = CANOPY_M - sourceHeightM;
    return (
      depthM * (2.06943 - 1.56184 * Math.exp(1 / CANOPY_M - sourceHeightM)) +
      (17.98 - 0.84224 * depthM) * Math.exp(-6.1e-7 * distanceM) +
      26.959 * Math.log10(distanceM + 1) -
      (psi * rxHeightM) / sourceHeightM
    );
  }
  const sourceM = sourceHeightM + sourceGroundM - (rxAltitudeM - rxHeightM);
  refract(distanceM, sourceM);
  if (runM < 50) return 0.0195 * slantM - 20 * Math.log10(1 - reflected);
  if (runM < 225) {
    const dbPerM =
      sourceM - rxHeightM > 1000 ? 0.03 * Math.exp(-0.14 * distanceKm) : 0.07 * Math.exp(-0.17 * distanceKm);
    return runM * dbPerM + ((0.7 * distanceKm - psi) * rxHeightM) / heightM;
  }
  const kneeKm = 1.5 * Math.sqrt(heightM - CANOPY_M);
  const rangeDb =
    distanceKm > kneeKm
      ? (10.2 * Math.sqrt(psi) * (distanceKm - kneeKm)) / (100 - kneeKm)
      : (-20 * psi * (kneeKm - distanceKm)) / (kneeKm * Math.sqrt(heightM));
  return (
    runM * (0.00055 * distanceKm + (0.06 - 0.0017 * Math.sqrt(heightM)) * Math.LOG10E * Math.log(distanceKm)) -
    18 * Math.LOG10E * Math.log(reflected) * Math.exp(-heightM / 37.5) +
    rangeDb
  );
}

export function clutterDb(distanceM: f64, sourceHeightM: f64, sourceGroundM: f64): f64 {
  if (rxHeightM > CANOPY_M) return 0;
  const lossDb = finiteClutterDb(distanceM, sourceHeightM, sourceGroundM);
  // Rule U7
  return F64.isFinite(lossDb) ? lossDb : Infinity;
}
