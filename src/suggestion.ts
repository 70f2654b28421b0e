import { closest, distance } from "fastest-levenshtein";

/** The nearest known name, as the end of a message. */
export function suggestion(name: string, known: readonly string[]): string {
  if (known.length === 0) return "";
  const lower = name.slice(0, 100).toLowerCase();
  const lowerKnown = known.map((other) => other.toLowerCase());
  // People leave the unit off: `height` for `heightM`.
  const longer = lowerKnown.filter((other) => lower.length > 2 && other.startsWith(lower));
  const nearest = closest(lower, longer.length > 0 ? longer : lowerKnown);
  const isNear = longer.length > 0 || distance(lower, nearest) <= Math.max(2, lower.length * 0.6);
  return isNear ? ` Did you mean "${known[lowerKnown.indexOf(nearest)]}"?` : ` Known: ${known.join(", ")}.`;
}
