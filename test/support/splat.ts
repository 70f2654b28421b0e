// Debian's splat, as a black box.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sharedFile } from "./needs.js";
import { scratchFolder } from "./scratch.js";

export const CALGARY = { name: "Calgary", lat: 50.9512, lon: -114.2531, heightM: 30 };

export const qth = ({ name, lat, lon, heightM }) => `${name}\n${lat}\n${-lon}\n${heightM}m\n`;

export const lrp = (frequencyMHz = 900, erpW = 0) => `15\n0.005\n301\n${frequencyMHz}\n5\n1\n0.5\n0.5\n${erpW}\n`;

/** A folder of the regions' tiles, unpacked, which is how splat reads them fastest. */
export function unpackedTiles(...regions: string[]) {
  const folder = scratchFolder();
  for (const region of regions) {
    for (const name of readdirSync(sharedFile("terrain", region)))
      writeFileSync(
        join(folder, name.replace(".bz2", "")),
        execFileSync("bzip2", ["-dc", sharedFile("terrain", region, name)], { maxBuffer: 1e8 }),
      );
  }
  return folder;
}

export function readPpm(path: string) {
  const bytes = readFileSync(path);
  const [header, width, height] = /^P6\s+(\d+) (\d+)\s255\s/.exec(bytes.toString("latin1", 0, 40)) as string[];
  return { width: Number(width), height: Number(height), rgb: bytes.subarray(header.length) };
}
