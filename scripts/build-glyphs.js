// Writes the outlines of DejaVu Sans to dist/glyphs, in the pages that src/render/glyphs.ts reads. To parse the font
// itself would cost every command that draws 60 ms.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const [FONT, FOLDER, STAMP] = ["node_modules/dejavu-fonts-ttf", "dist/glyphs", "dist/.glyphs-source"];

const source = readFileSync(`${FONT}/package.json`, "utf8") + readFileSync("scripts/build-glyphs.js", "utf8");
if (!existsSync(FOLDER) || !existsSync(STAMP) || readFileSync(STAMP, "utf8") !== source) {
  const { default: opentype } = await import("opentype.js");
  const font = opentype.parse(Uint8Array.from(readFileSync(`${FONT}/ttf/DejaVuSans.ttf`)).buffer);
  const spelt = ({ type, x1, y1, x2, y2, x, y }) => type + [x1, y1, x2, y2, x, y].flatMap((n) => n ?? []).join(" ");
  const pages = {};
  for (const [code, index] of Object.entries(font.tables.cmap.glyphIndexMap)) {
    if (index === 0) continue;
    const glyph = font.glyphs.get(index);
    pages[code >> 8] ??= {};
    pages[code >> 8][code] = [glyph.advanceWidth, glyph.getPath(0, 0, font.unitsPerEm).commands.map(spelt).join("")];
  }
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  for (const [page, glyphs] of Object.entries(pages)) writeFileSync(`${FOLDER}/${page}.json`, JSON.stringify(glyphs));
  writeFileSync(
    `${FOLDER}/index.json`,
    JSON.stringify({ unitsPerEm: font.unitsPerEm, pages: Object.keys(pages).map(Number) }),
  );
  copyFileSync(`${FONT}/LICENSE`, `${FOLDER}/LICENSE.txt`);
  writeFileSync(STAMP, source);
}
