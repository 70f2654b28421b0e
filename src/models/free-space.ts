/** (74) */
export function freeSpaceLossDb(frequencyMHz: number, distanceM: number): number {
  return 32.45 + 20 * Math.log10(frequencyMHz) + 20 * Math.log10(distanceM / 1000);
}
