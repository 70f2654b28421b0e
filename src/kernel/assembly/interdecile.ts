// (15), (16): the interdecile range of a stretch of `profile` about its trend. It needs no sort: the two deciles are
// found by bisection, counting eight 16-bit heights at a time.
import { ITWOM, method, stepM } from "./job";
import { points, profile, roundedPoints } from "./scratch";
import {
  add,
  all,
  blendPairs,
  greater,
  greatestLane,
  laneSum,
  linear,
  mul,
  mulAdd,
  plus,
  sub,
  times,
  toIntegers,
  under,
} from "./simd";

/** Positions along the profile are whole numbers of these. */
const PARTS_PER_STEP: f64 = 4294967296;
const FULL_SCALE: f32 = 16000;

function addressAt(position: i64): usize {
  return profile + 4 * usize(position >> 32);
}

/** Fills `points` with heights above the first sample's, at even spacing. The spare lanes at the end hold rubbish. */
function resample(first: f64, spacing: f64, count: i32): void {
  const stride = i64(spacing * PARTS_PER_STEP);
  let position = i64(first * PARTS_PER_STEP);
  let fractions = i32x4.add(i32x4.splat(i32(position)), i32x4.mul(i32x4.splat(i32(stride)), i32x4(0, 1, 2, 3)));
  const advance = i32x4.splat(i32(4 * stride));
  const baseM = v128.load32_splat(addressAt(position));
  for (let point = points, end = points + 4 * count; point < end; point += 16) {
    const weight = times(f32x4.convert_i32x4_s(i32x4.shr_u(fractions, 8)), 256 / PARTS_PER_STEP);
    const a = addressAt(position);
    const b = addressAt(position + stride);
    position += 2 * stride;
    v128.store(point, sub(blendPairs(a, b, addressAt(position), addressAt(position + stride), weight), baseM));
    position += 2 * stride;
    fractions = i32x4.add(fractions, advance);
  }
  v128.store(points + 4 * count, all(0));
  v128.store(points + 4 * count, all(0), 16);
}

/** (14), (W3): takes the least-squares line off the points, and gives the largest size left. */
function detrend(count: i32): f32 {
  const centre = 0.5 * f64(count - 1);
  const end = points + 4 * count;
  let totals = all(0);
  let moments = all(0);
  let offsets = plus(f32x4(0, 1, 2, 3), -centre);
  for (let point = points; point < end; point += 16) {
    totals = add(totals, v128.load(point));
    moments = mulAdd(offsets, v128.load(point), moments);
    offsets = plus(offsets, 4);
  }
  // ITM gives the two ends half the weight.
  const endCut = method === ITWOM ? 0.0 : 0.5;
  const firstM = f64(load<f32>(points));
  const lastM = f64(load<f32>(end - 4));
  const meanM = (laneSum(totals) - endCut * (firstM + lastM)) / (count - 2 * endCut);
  const spread = (count * (f64(count) * count - 1)) / 12 - 2 * endCut * centre * centre;
  const slopeM = (laneSum(moments) - endCut * centre * (lastM - firstM)) / spread;

  let largestM = all(0);
  offsets = plus(f32x4(0, 1, 2, 3), -centre);
  for (let point = points; point < end; point += 16) {
    const restM = v128.and(sub(v128.load(point), linear(offsets, slopeM, meanM)), under(offsets, centre + 0.5));
    v128.store(point, restM);
    largestM = greater(largestM, f32x4.abs(restM));
    offsets = plus(offsets, 4);
  }
  return f32x4.extract_lane(greatestLane(largestM), 0);
}

function countOf(negatedCounts: v128): i32 {
  const pairs = i32x4.extadd_pairwise_i16x8_s(negatedCounts);
  const halves = i32x4.add(pairs, v128.shuffle<i32>(pairs, pairs, 2, 3, 0, 1));
  return -i32x4.extract_lane(halves, 0) - i32x4.extract_lane(halves, 1);
}

/** The rank-th highest of the rounded points less the rank-th lowest, to a part in 500. */
function decileGap(count: i32, rank: i32): i32 {
  // Spare lanes hold a value under every threshold.
  v128.store(roundedPoints + 2 * count, i16x8.splat(i16.MIN_VALUE));
  v128.store(roundedPoints + 2 * count, i16x8.splat(i16.MIN_VALUE), 16);
  const end = roundedPoints + 2 * count;
  let high = 0;
  let low = 0;
  for (let half = 8192; half > 0 && half * 512 > high - low; half >>= 1) {
    const highs = i16x8.splat(i16(high));
    const lows = i16x8.splat(i16(low));
    let overHigh = i16x8.splat(0);
    let overLow = overHigh;
    for (let point = roundedPoints; point < end; point += 32) {
      const a = v128.load(point);
      const b = v128.load(point, 16);
      overHigh = i16x8.add(overHigh, i16x8.add(i16x8.gt_s(a, highs), i16x8.gt_s(b, highs)));
      overLow = i16x8.add(overLow, i16x8.add(i16x8.gt_s(a, lows), i16x8.gt_s(b, lows)));
    }
    high += select<i32>(half, -half, countOf(overHigh) >= rank);
    low += select<i32>(half, -half, countOf(overLow) > count - rank);
  }
  return high - low;
}

/** The ends are in tenths of a step. */
export function interdecileRangeM(startTenths: f64, endTenths: f64): f32 {
  const lengthTenths = endTenths - startTenths;
  if (lengthTenths < 20) return 0;
  // (W4)
  const maxRank = method === ITWOM ? max(25, i32(83350 / stepM)) : 25;
  const rank = min(maxRank, max(4, i32((lengthTenths + 80) / 100)));
  const count = 10 * rank - 5;
  resample(startTenths / 10, lengthTenths / (10 * (count - 1)), count);
  const largestM = detrend(count);
  if (largestM < 1e-9) return 0;
  const perM = f32x4.splat(FULL_SCALE / largestM);
  for (let i = 0; i < count; i += 8) {
    const a = toIntegers(mul(v128.load(points + 4 * i), perM));
    const b = toIntegers(mul(v128.load(points + 4 * i, 16), perM));
    v128.store(roundedPoints + 2 * i, i16x8.narrow_i32x4_s(a, b));
  }
  return (f32(decileGap(count, rank)) * largestM) / FULL_SCALE;
}
