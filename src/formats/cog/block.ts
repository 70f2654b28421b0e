// One square block of float32 cells, as TIFF stores it: the floating-point predictor (Adobe's TIFF Technical
// Note 3), then deflate. assembly/ writes them.
import { promisify } from "node:util";
import { inflate } from "node:zlib";

export const BLOCK_SIZE = 256;

export const BLOCK_BYTES = 4 * BLOCK_SIZE * BLOCK_SIZE;

export const blockCount = (cells: number): number => Math.ceil(cells / BLOCK_SIZE);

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
