// A PNG with a palette (ISO 15948), for tiles of few colours: it deflates a quarter of the bytes that RGBA has.
import { crc32, deflateSync } from "node:zlib";

const SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");
const MAX_COLORS = 256;

function chunk(type: string, content: Uint8Array): Buffer {
  const bytes = Buffer.allocUnsafe(content.length + 12);
  bytes.writeUInt32BE(content.length);
  bytes.write(type, 4);
  bytes.set(content, 8);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** Each row starts with 0, for no filter. False if there are too many colours. */
function indexRows(pixels: Int32Array, width: number, rows: Uint8Array, palette: number[]): boolean {
  // The index last given to a colour of each hash.
  const recent = new Uint8Array(1024);
  palette.push(pixels[0]);
  for (let i = 0, at = 0, last = pixels[0], index = 0; i < pixels.length; ) {
    rows[at++] = 0;
    for (const end = i + width; i < end; i++) {
      if (pixels[i] !== last) {
        last = pixels[i];
        const hash = Math.imul(last, 0x9e3779b1) >>> 22;
        index = palette[recent[hash]] === last ? recent[hash] : palette.indexOf(last);
        if (index < 0) index = palette.push(last) - 1;
        if (index === MAX_COLORS) return false;
        recent[hash] = index;
      }
      rows[at++] = index;
    }
  }
  return true;
}

/** From pixels whose bytes are red, green, blue and alpha. Undefined if they have more than 256 colours. */
export function indexedPng(pixels: Uint32Array, width: number): Buffer | undefined {
  const height = pixels.length / width;
  const rows = Buffer.allocUnsafe((width + 1) * height);
  const palette: number[] = [];
  if (!indexRows(new Int32Array(pixels.buffer, pixels.byteOffset, pixels.length), width, rows, palette))
    return undefined;
  // Eight bits a pixel, and colour type 3.
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    SIGNATURE,
    chunk("IHDR", header),
    chunk("PLTE", Uint8Array.from(palette.flatMap((color) => [color, color >> 8, color >> 16]))),
    chunk(
      "tRNS",
      Uint8Array.from(palette, (color) => color >>> 24),
    ),
    chunk("IDAT", deflateSync(rows, { level: 1 })),
    chunk("IEND", new Uint8Array()),
  ]);
}
