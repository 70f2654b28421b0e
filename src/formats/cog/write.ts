// Cloud Optimized GeoTIFF (OGC 21-026): all directories first, then the blocks from the coarsest overview to the image.
import { type FileHandle, open } from "node:fs/promises";
import { BLOCK_SIZE, blockCount, encodeBlock, type Plane } from "./block.js";
import { type Directory, encodeDirectories, type FieldValue, TAG } from "./directory.js";
import { encodeMetadata, type Items } from "./metadata.js";
import { overviewOf, type Resampling } from "./overview.js";

export interface CogImage {
  width: number;
  height: number;
  epsg: 4326 | 3857;
  /** The outer corner of the first cell, and the side of a cell, in the system's unit. */
  west: number;
  north: number;
  cellSize: number;
  items: Items;
  bands: { values: Float32Array; resampling: Resampling; items: Items }[];
}

/** Promises to GDAL, which then fetches a block in one request. They oblige `framed`. */
const LAYOUT =
  "LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n" +
  "BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n ";
const PREAMBLE = `GDAL_STRUCTURAL_METADATA_SIZE=${String(LAYOUT.length).padStart(6, "0")} bytes\n${LAYOUT}`;

/** Blocks being compressed at once, on Node's own thread pool. */
const BLOCKS_IN_FLIGHT = 4;
const BYTES_PER_WRITE = 1 << 20;

interface Level {
  planes: Plane[];
  offsets: Uint32Array;
  byteCounts: Uint32Array;
}

function levelsOf({ width, height, bands }: CogImage): Level[] {
  const levels: Level[] = [];
  for (let planes = bands.map(({ values }) => ({ width, height, values })); ; ) {
    const blocks = blockCount(planes[0].width) * blockCount(planes[0].height);
    const count = blocks * planes.length;
    levels.push({ planes, offsets: new Uint32Array(count), byteCounts: new Uint32Array(count) });
    if (blocks === 1) return levels;
    planes = planes.map((plane, band) => overviewOf(plane, bands[band].resampling));
  }
}

function directoryOf({ planes, offsets, byteCounts }: Level): Directory {
  const perBand = (value: number): Uint16Array => new Uint16Array(planes.length).fill(value);
  const directory = new Map<number, FieldValue>([
    [TAG.width, Uint32Array.of(planes[0].width)],
    [TAG.height, Uint32Array.of(planes[0].height)],
    [TAG.bitsPerSample, perBand(32)],
    [TAG.compression, Uint16Array.of(8)], // deflate
    [TAG.photometric, Uint16Array.of(1)], // black is zero
    [TAG.samplesPerPixel, Uint16Array.of(planes.length)],
    [TAG.planarConfiguration, Uint16Array.of(planes.length > 1 ? 2 : 1)], // each band has its own blocks
    [TAG.predictor, Uint16Array.of(3)], // floating point
    [TAG.tileWidth, Uint16Array.of(BLOCK_SIZE)],
    [TAG.tileHeight, Uint16Array.of(BLOCK_SIZE)],
    [TAG.tileOffsets, offsets],
    [TAG.tileByteCounts, byteCounts],
    [TAG.sampleFormat, perBand(3)], // IEEE 754
    [TAG.gdalNodata, "nan"],
  ]);
  return planes.length > 1 ? directory.set(TAG.extraSamples, perBand(0).subarray(1)) : directory;
}

/** OGC GeoTIFF 1.1: the model's type, pixel-is-area, and the system's code. */
function geoKeys(epsg: number): Uint16Array {
  const [modelType, systemKey] = epsg === 4326 ? [2, 2048] : [1, 3072];
  return Uint16Array.of(1, 1, 0, 3, 1024, 0, 1, modelType, 1025, 0, 1, 1, systemKey, 0, 1, epsg);
}

function encodeHeader(image: CogImage, levels: Level[]): Buffer {
  const [main, ...overviews] = levels.map(directoryOf);
  const bandItems = image.bands.map((band) => band.items);
  main
    .set(TAG.software, "Ridgecast")
    .set(TAG.pixelScale, Float64Array.of(image.cellSize, image.cellSize, 0))
    .set(TAG.tiePoint, Float64Array.of(0, 0, 0, image.west, image.north, 0))
    .set(TAG.geoKeys, geoKeys(image.epsg))
    .set(TAG.gdalMetadata, encodeMetadata(image.items, bandItems));
  for (const overview of overviews) overview.set(TAG.subfileType, Uint32Array.of(1));
  return encodeDirectories(PREAMBLE, [main, ...overviews]);
}

function framed(block: Buffer): Buffer[] {
  const leader = Buffer.alloc(4);
  leader.writeUInt32LE(block.length);
  return [leader, block, block.subarray(-4)];
}

async function writeAt(file: FileHandle, parts: Buffer[], position: number): Promise<void> {
  const { bytesWritten } = await file.writev(parts, position);
  // A disk that fills up takes part of a write without an error. Writing the rest brings that error.
  if (bytesWritten < parts.reduce((sum, part) => sum + part.length, 0))
    await writeAt(file, [Buffer.concat(parts).subarray(bytesWritten)], position + bytesWritten);
}

/** Writes the blocks from `start`, and notes in the levels where they lie. */
async function writeBlocks(file: FileHandle, levels: Level[], start: number): Promise<void> {
  const blocks = levels.toReversed().flatMap((level) => Array.from(level.offsets, (_, index) => ({ level, index })));
  const scratches = blocks.slice(0, BLOCKS_IN_FLIGHT).map(() => new Int32Array(BLOCK_SIZE * BLOCK_SIZE));
  const encode = (turn: number): Promise<Buffer> => {
    const { level, index } = blocks[turn];
    const perBand = level.offsets.length / level.planes.length;
    const plane = level.planes[Math.floor(index / perBand)];
    const across = blockCount(plane.width);
    return encodeBlock(
      plane,
      index % across,
      Math.floor((index % perBand) / across),
      scratches[turn % BLOCKS_IN_FLIGHT],
    );
  };
  const inFlight = scratches.map((_, turn) => encode(turn));
  let unwritten: Buffer[] = [];
  let written = start;
  let end = start;
  for (const [turn, { level, index }] of blocks.entries()) {
    const block = await inFlight[turn % BLOCKS_IN_FLIGHT];
    if (turn + BLOCKS_IN_FLIGHT < blocks.length) inFlight[turn % BLOCKS_IN_FLIGHT] = encode(turn + BLOCKS_IN_FLIGHT);
    level.offsets[index] = end + 4;
    level.byteCounts[index] = block.length;
    unwritten.push(...framed(block));
    end += block.length + 8;
    if (end >= 2 ** 32) throw new Error("The raster exceeds the 4 GB of a TIFF file.");
    if (end - written >= BYTES_PER_WRITE || turn === blocks.length - 1) {
      await writeAt(file, unwritten, written);
      [unwritten, written] = [[], end];
    }
  }
}

/** Beside the image itself this holds only its overviews, a third of its size. */
export async function writeCog(path: string, image: CogImage): Promise<void> {
  const levels = levelsOf(image);
  const file = await open(path, "w");
  try {
    await writeBlocks(file, levels, encodeHeader(image, levels).length);
    await writeAt(file, [encodeHeader(image, levels)], 0);
  } finally {
    await file.close();
  }
}
