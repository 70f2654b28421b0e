// One square block of float32 cells, as TIFF stores it: the floating-point predictor (Adobe's TIFF Technical
// Note 3), then deflate.
import { promisify } from "node:util";
import { constants, deflate, inflate } from "node:zlib";

export const BLOCK_SIZE = 256;

const BLOCK_BYTES = 4 * BLOCK_SIZE * BLOCK_SIZE;
const NAN_BITS = 0x7fc00000;

/** One band at one resolution, row by row. */
export interface Plane {
  width: number;
  height: number;
  values: Float32Array;
}

export const blockCount = (cells: number): number => Math.ceil(cells / BLOCK_SIZE);

/** Bytewise a - b in each of the four bytes of a word, without borrows (Warren, Hacker's Delight, 2-18). */
const subtractBytes = (a: number, b: number): number => ((a | 0x80808080) - (b & 0x7f7f7f7f)) ^ ((a ^ ~b) & 0x80808080);

/** Splits a row into four runs of bytes, the most significant first, and keeps each byte's change from the last. */
function predictRow(bits: Int32Array, start: number, out: Int32Array, at: number): void {
  const quarter = BLOCK_SIZE / 4;
  let previous = bits[start + BLOCK_SIZE - 1] >>> 8;
  for (let i = 0; i < quarter; i++) {
    const from = start + 4 * i;
    const a = subtractBytes(bits[from], previous);
    const b = subtractBytes(bits[from + 1], bits[from]);
    const c = subtractBytes(bits[from + 2], bits[from + 1]);
    const d = subtractBytes(bits[from + 3], bits[from + 2]);
    previous = bits[from + 3];
    const evenAB = (a & 0xff00ff) | ((b & 0xff00ff) << 8);
    const oddAB = ((a >>> 8) & 0xff00ff) | (b & 0xff00ff00);
    const evenCD = (c & 0xff00ff) | ((d & 0xff00ff) << 8);
    const oddCD = ((c >>> 8) & 0xff00ff) | (d & 0xff00ff00);
    out[at + i] = (oddAB >>> 16) | (oddCD & 0xffff0000);
    out[at + quarter + i] = (evenAB >>> 16) | (evenCD & 0xffff0000);
    out[at + 2 * quarter + i] = (oddAB & 0xffff) | (oddCD << 16);
    out[at + 3 * quarter + i] = (evenAB & 0xffff) | (evenCD << 16);
  }
}

/** The cells of a block, which NaN pads past the plane's edge. `scratch` is in use until the promise settles. */
export function encodeBlock(plane: Plane, column: number, row: number, scratch: Int32Array): Promise<Buffer> {
  const { width, height, values } = plane;
  const bits = new Int32Array(values.buffer, values.byteOffset, values.length);
  const left = column * BLOCK_SIZE;
  const columns = Math.min(BLOCK_SIZE, width - left);
  const rows = Math.min(BLOCK_SIZE, height - row * BLOCK_SIZE);
  const padded = new Int32Array(BLOCK_SIZE).fill(NAN_BITS);
  if (rows < BLOCK_SIZE) predictRow(padded, 0, scratch, rows * BLOCK_SIZE);
  for (let y = rows + 1; y < BLOCK_SIZE; y++) scratch.copyWithin(y * BLOCK_SIZE, (y - 1) * BLOCK_SIZE, y * BLOCK_SIZE);
  for (let y = 0; y < rows; y++) {
    const start = (row * BLOCK_SIZE + y) * width + left;
    if (columns === BLOCK_SIZE) {
      predictRow(bits, start, scratch, y * BLOCK_SIZE);
    } else {
      padded.set(bits.subarray(start, start + columns));
      predictRow(padded, 0, scratch, y * BLOCK_SIZE);
    }
  }
  // Multiples of 1/128 leave two of the four runs constant and the others without repeats, so a search for
  // anything but runs costs half as much again and saves nothing.
  return promisify(deflate)(scratch, { level: 1, strategy: constants.Z_RLE, memLevel: 9, chunkSize: BLOCK_BYTES / 2 });
}

export async function decodeBlock(compressed: Uint8Array): Promise<Float32Array> {
  const bytes = await promisify(inflate)(compressed, { chunkSize: BLOCK_BYTES + 64, maxOutputLength: BLOCK_BYTES });
  if (bytes.length !== BLOCK_BYTES) throw new Error("A block of the raster is cut short.");
  const bits = new Int32Array(BLOCK_SIZE * BLOCK_SIZE);
  for (let row = 0; row < BLOCK_SIZE; row++) restoreRow(bytes, bits, row * BLOCK_SIZE);
  return new Float32Array(bits.buffer);
}

function restoreRow(bytes: Uint8Array, bits: Int32Array, start: number): void {
  let byte = 0;
  for (let run = 0, from = 4 * start; run < 4; run++) {
    for (let i = start; i < start + BLOCK_SIZE; i++) {
      byte = (byte + bytes[from++]) & 255;
      bits[i] = (bits[i] << 8) | byte;
    }
  }
}
