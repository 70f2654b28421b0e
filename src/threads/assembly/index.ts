// As `countBetween` in ../count.ts, four values at a time.

export function countBetween(start: usize, length: i32, least: f64, most: f64): i32 {
  const low = f32x4.splat(f32(least));
  const high = f32x4.splat(f32(most));
  // A limit that float32 rounds outwards is itself outside.
  const isLowIn = i32x4.splat(-i32(f64(f32(least)) >= least));
  const isHighIn = i32x4.splat(-i32(f64(f32(most)) <= most));
  let counts = i32x4.splat(0);
  let at = start;
  for (const end = start + 4 * usize(length & ~3); at < end; at += 16) {
    const values = v128.load(at);
    const isOver = v128.or(f32x4.gt(values, low), v128.and(f32x4.eq(values, low), isLowIn));
    const isUnder = v128.or(f32x4.lt(values, high), v128.and(f32x4.eq(values, high), isHighIn));
    counts = i32x4.sub(counts, v128.and(isOver, isUnder));
  }
  let count = i32x4.extract_lane(counts, 0) + i32x4.extract_lane(counts, 1);
  count += i32x4.extract_lane(counts, 2) + i32x4.extract_lane(counts, 3);
  for (const end = start + 4 * usize(length); at < end; at += 4) {
    count += i32(f64(load<f32>(at)) >= least && f64(load<f32>(at)) <= most);
  }
  return count;
}
