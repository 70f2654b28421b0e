// Writes PMTiles version 3: header, root directory, tiles, metadata and leaf directories.
import { open } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { zxyToTileId } from "pmtiles";
import type { Archive } from "./archive.js";
import { centreOf, type Tileset, worldBox } from "./tile-grid.js";
import { attributionHtml } from "./tilejson.js";

interface Entry {
  id: number;
  offset: number;
  length: number;
  /** 1 for a tile, 0 for a leaf directory. */
  runLength: number;
}

const HEADER_BYTES = 127;
/** The header and the root directory must lie within this. */
const ROOT_END = 16384;
/** So many entries always fit a root directory. */
const ENTRIES_PER_DIRECTORY = 1000;
const [NO_COMPRESSION, GZIP, PNG] = [1, 2, 2];

function directory(entries: Entry[]): Buffer {
  const numbers = [
    entries.length,
    ...entries.map(({ id }, i) => id - (entries[i - 1]?.id ?? 0)),
    ...entries.map(({ runLength }) => runLength),
    ...entries.map(({ length }) => length),
    ...entries.map(({ offset }, i) => (i > 0 ? 0 : offset + 1)),
  ];
  const bytes: number[] = [];
  for (let rest of numbers) {
    for (; rest >= 128; rest = Math.floor(rest / 128)) bytes.push((rest % 128) + 128);
    bytes.push(rest);
  }
  return gzipSync(Buffer.from(bytes));
}

function directories(entries: Entry[]): { root: Buffer; leaves: Buffer } {
  if (entries.length <= ENTRIES_PER_DIRECTORY) return { root: directory(entries), leaves: Buffer.alloc(0) };
  const [leaves, pointers] = [[] as Buffer[], [] as Entry[]];
  for (let first = 0, offset = 0; first < entries.length; first += ENTRIES_PER_DIRECTORY) {
    const leaf = directory(entries.slice(first, first + ENTRIES_PER_DIRECTORY));
    pointers.push({ id: entries[first].id, offset, length: leaf.length, runLength: 0 });
    leaves.push(leaf);
    offset += leaf.length;
  }
  return { root: directory(pointers), leaves: Buffer.concat(leaves) };
}

function header(tileset: Tileset, sectionsAndCounts: number[]): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.write("PMTiles\x03");
  for (const [i, value] of sectionsAndCounts.entries()) bytes.writeBigUInt64LE(BigInt(value), 8 + 8 * i);
  bytes.set([1, GZIP, NO_COMPRESSION, PNG, tileset.minZoom, tileset.maxZoom], 96);
  const [lon, lat, zoom] = centreOf(tileset);
  for (const [i, angleDeg] of worldBox(tileset.bounds).entries())
    bytes.writeInt32LE(Math.round(angleDeg * 1e7), 102 + 4 * i);
  bytes[118] = zoom;
  for (const [i, angleDeg] of [lon, lat].entries()) bytes.writeInt32LE(Math.round(angleDeg * 1e7), 119 + 4 * i);
  return bytes;
}

export async function writePmtiles(path: string, { tileset, tiles, draw }: Archive): Promise<void> {
  const file = await open(path, "w");
  try {
    await file.writeFile(Buffer.alloc(ROOT_END));
    const entries: Entry[] = [];
    let tileBytes = 0;
    for (const { id, tile } of tiles
      .map((tile) => ({ id: zxyToTileId(tile.z, tile.x, tile.y), tile }))
      .sort((a, b) => a.id - b.id)) {
      const png = await draw(tile);
      if (!png) continue;
      await file.writeFile(png);
      entries.push({ id, offset: tileBytes, length: png.length, runLength: 1 });
      tileBytes += png.length;
    }
    const metadata = gzipSync(
      JSON.stringify({ name: tileset.title, type: "overlay", attribution: attributionHtml(tileset) }),
    );
    const { root, leaves } = directories(entries);
    await file.writeFile(Buffer.concat([metadata, leaves]));
    const end = ROOT_END + tileBytes;
    const sections = [
      HEADER_BYTES,
      root.length,
      end,
      metadata.length,
      end + metadata.length,
      leaves.length,
      ROOT_END,
      tileBytes,
    ];
    await file.write(
      Buffer.concat([header(tileset, [...sections, entries.length, entries.length, entries.length]), root]),
      0,
      undefined,
      0,
    );
  } finally {
    await file.close();
  }
}
