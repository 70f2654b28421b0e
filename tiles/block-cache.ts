// Decoded blocks of stored rasters, within one bound for them all.
import { LRUCache } from "lru-cache";
import type { RasterFile } from "../src/formats/raster-file.js";
import { assembleWindow, type CellWindow } from "../src/formats/raster-window.js";

const MAX_BLOCKS = 256;

const blocks = new LRUCache<string, Promise<Float32Array>>({ max: MAX_BLOCKS });
const fileNumbers = new WeakMap<RasterFile, number>();
let fileCount = 0;

/** As `file.readWindow`. */
export function cachedWindow(file: RasterFile, level: number, band: number, window: CellWindow): Promise<Float32Array> {
  if (!fileNumbers.has(file)) fileNumbers.set(file, fileCount++);
  return assembleWindow(window, file.levels[level], (column, row) => {
    const key = `${fileNumbers.get(file)} ${level} ${band} ${column} ${row}`;
    const known = blocks.get(key);
    if (known) return known;
    const block = file.readBlock(level, band, column, row);
    blocks.set(key, block);
    block.catch(() => blocks.delete(key));
    return block;
  });
}
