import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** An SRTM tile's bytes: big-endian, from the north-west, with both edges. */
export function hgtBytes(south: number, west: number, elevationM: (lat: number, lon: number) => number, side = 1200) {
  const bytes = Buffer.alloc(2 * (side + 1) ** 2);
  for (let row = 0; row <= side; row++) {
    for (let column = 0; column <= side; column++)
      bytes.writeInt16BE(
        Math.round(elevationM(south + 1 - row / side, west + column / side)),
        2 * (row * (side + 1) + column),
      );
  }
  return bytes;
}

export function writeHgt(
  folder: string,
  south: number,
  west: number,
  elevationM: (lat: number, lon: number) => number,
) {
  const part = (degrees: number, letters: string, digits: number) =>
    letters[Number(degrees < 0)] + String(Math.abs(degrees)).padStart(digits, "0");
  writeFileSync(join(folder, `${part(south, "NS", 2)}${part(west, "EW", 3)}.hgt`), hgtBytes(south, west, elevationM));
  return folder;
}

/** 1 at the post nearest to the place, and 0 at every other. */
export const atPost = (place: { lat: number; lon: number }) => (lat: number, lon: number) =>
  Number(Math.abs(lat - place.lat) < 1 / 2400 && Math.abs(lon - place.lon) < 1 / 2400);
