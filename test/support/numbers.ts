import assert from "node:assert/strict";

export function assertNear(actual: number, expected: number, tolerance: number, label = "value") {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${label}: ${actual} is not within ${tolerance} of ${expected}`);
}

/** The value below which the given share of the values lies. */
export function quantile(values: ArrayLike<number>, share: number) {
  assert.ok(values.length > 0, "no values");
  const sorted = Float64Array.from(values).sort();
  assert.ok(!Number.isNaN(sorted.at(-1)), "a value is NaN");
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

export const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Repeatable uniform numbers in [0, 1). */
export function seededRandom(seed: number) {
  let state = seed >>> 0;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}
