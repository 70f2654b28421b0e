// Drawings and pixels, and the files that hold them.
import { writeFile } from "node:fs/promises";
import sharp, { type Sharp } from "sharp";
import { type Content, tag, xmlDocument } from "../formats/xml.js";
import { px } from "./text.js";

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export interface Drawing {
  width: number;
  height: number;
  content: Content;
}

/** Row by row from the top left, as `packColor` gives them. */
export interface Picture {
  width: number;
  height: number;
  pixels: Uint32Array;
}

export type Point = [x: number, y: number];

export const pathData = (points: Point[]): string => `M${points.map(([x, y]) => `${px(x)} ${px(y)}`).join("L")}`;

export function svgText({ width, height, content }: Drawing, left = 0, top = 0): string {
  const viewBox = `${left} ${top} ${width} ${height}`;
  return xmlDocument(tag("svg", { xmlns: "http://www.w3.org/2000/svg", width, height, viewBox }, content));
}

const svgImage = (svg: string, zoom = 1): Sharp => sharp(Buffer.from(svg), { density: 72 * zoom, unlimited: true });

/** `zoom` is the pixels for each unit of the drawing. */
export const drawingImage = (drawing: Drawing, zoom = 1): Sharp => svgImage(svgText(drawing), zoom);

const bytesOf = (pixels: Uint32Array): Uint8Array =>
  new Uint8Array(pixels.buffer, pixels.byteOffset, pixels.byteLength);

export const pictureImage = ({ width, height, pixels }: Picture): Sharp =>
  sharp(bytesOf(pixels), { raw: { width, height, channels: 4 }, limitInputPixels: false });

/** Lays what the content has within the box over the picture. */
export async function paintOver(picture: Picture, content: Content, box: Box): Promise<void> {
  const [left, top] = [Math.max(0, Math.floor(box.left)), Math.max(0, Math.floor(box.top))];
  const width = Math.min(picture.width, Math.ceil(box.left + box.width)) - left;
  const height = Math.min(picture.height, Math.ceil(box.top + box.height)) - top;
  if (width <= 0 || height <= 0) return;
  const over = await svgImage(svgText({ width, height, content }, left, top))
    .ensureAlpha()
    .raw()
    .toBuffer();
  const under = bytesOf(picture.pixels);
  for (let y = 0; y < height; y++) {
    let to = 4 * ((top + y) * picture.width + left);
    for (let from = 4 * y * width; from < 4 * (y + 1) * width; from += 4, to += 4) {
      const alpha = over[from + 3];
      if (alpha === 0) continue;
      const kept = (under[to + 3] * (255 - alpha)) / 255;
      for (let k = 0; k < 3; k++)
        under[to + k] = Math.round((over[from + k] * alpha + under[to + k] * kept) / (alpha + kept));
      under[to + 3] = Math.round(alpha + kept);
    }
  }
}

/** A binary PPM, which has no transparency: what is clear becomes white. */
export function ppmBytes({ width, height, pixels }: Picture): Buffer {
  const header = `P6\n${width} ${height}\n255\n`;
  const bytes = Buffer.allocUnsafe(header.length + 3 * pixels.length);
  let at = bytes.write(header);
  for (let i = 0; i < pixels.length; i++) {
    const pixel = pixels[i] >>> 24 < 128 ? 0xffffff : pixels[i];
    bytes[at++] = pixel;
    bytes[at++] = pixel >>> 8;
    bytes[at++] = pixel >>> 16;
  }
  return bytes;
}

export async function drawingPicture(drawing: Drawing): Promise<Picture> {
  const picture = {
    width: drawing.width,
    height: drawing.height,
    pixels: new Uint32Array(drawing.width * drawing.height),
  };
  await paintOver(picture, drawing.content, { left: 0, top: 0, ...picture });
  return picture;
}

export async function writePicture(path: string, picture: Picture, format: "png" | "ppm"): Promise<void> {
  await writeFile(path, format === "ppm" ? ppmBytes(picture) : await pictureImage(picture).png().toBuffer());
}

/** A PNG has two pixels for each unit, so that it prints well. */
export async function writeDrawing(path: string, drawing: Drawing, format: "svg" | "png"): Promise<void> {
  await writeFile(path, format === "svg" ? svgText(drawing) : await drawingImage(drawing, 2).png().toBuffer());
}
