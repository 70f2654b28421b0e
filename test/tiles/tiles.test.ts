import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { PMTiles } from "pmtiles";
import sharp from "sharp";
import { output } from "../support/command.js";
import { mast } from "../support/coverage.js";
import { needs, SYSTEM_PYTHON } from "../support/needs.js";
import { assertNear } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { type Service, startService } from "../support/servers.js";
import { atPost, writeHgt } from "../support/terrain-files.js";

const POST_DEG = 1 / 1200;
const HILL = { lat: 45.5, lon: 7.55 };
const DIRECT = { env: { no_proxy: "*" } };

/** The slippy-map formulas. */
function pixelOf(lat: number, lon: number, z: number, sizePx = 256) {
  const across = [(lon + 180) / 360, (1 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / Math.PI) / 2];
  const [x, y] = across.map((share) => Math.floor(share * 2 ** z * sizePx));
  return { z, x: Math.floor(x / sizePx), y: Math.floor(y / sizePx), index: (y % sizePx) * sizePx + (x % sizePx) };
}

const rgba = (bytes: Uint8Array) => sharp(bytes).ensureAlpha().raw().toBuffer();

describe("tiles", () => {
  let service: Service;
  let job: Awaited<ReturnType<Service["run"]>>;
  before(async () => {
    const folder = writeHgt(scratchFolder(), 45, 7, (lat, lon) => 100 + 80 * atPost(HILL)(lat, lon));
    for (const west of [179, -180]) writeHgt(folder, -17, west, () => 10);
    service = await startService(["--terrain", folder]);
    job = await service.run("area-coverage", { transmitters: [mast(45.5, 7.5)], radiusKm: 25 });
  });
  async function pixel(
    lat: number,
    lon: number,
    { query = "", format = "png", z = 14, sizePx = 256, url = job.tilesUrl } = {},
  ) {
    const { x, y, index } = pixelOf(lat, lon, z, sizePx);
    return [
      ...(await rgba(await service.bytes(`${url}/${z}/${x}/${y}.${format}?${query}`))).subarray(
        4 * index,
        4 * index + 4,
      ),
    ];
  }
  const decoded = ([red, green, blue]: number[]) => -10000 + 0.01 * (65536 * red + 256 * green + blue);
  const point = async (lat: number, lon: number, url = job.tilesUrl) =>
    (await service.json(`${url}/point?lat=${lat}&lon=${lon}`)).value;

  it("put the shadow of a one-cell hill right behind it, in every format", async () => {
    const lossDb = async (east: number, north: number, options = {}) =>
      decoded(
        await pixel(HILL.lat + north * POST_DEG, HILL.lon + east * POST_DEG, { query: "encoding=values", ...options }),
      );
    const [before, behind, north, south] = [
      await lossDb(-2, 0),
      await lossDb(2, 0),
      await lossDb(2, 2),
      await lossDb(2, -2),
    ];
    assert.ok(
      behind > before + 25 && Math.abs(north - before) < 3 && Math.abs(south - before) < 3,
      String([before, behind, north, south]),
    );
    assertNear(behind, await point(HILL.lat, HILL.lon + 2 * POST_DEG), 0.006);
    assert.equal(await lossDb(2, 0, { format: "webp" }), behind);
    assert.equal(await lossDb(2, 0, { query: "encoding=values&size=512", sizePx: 512 }), behind);
  });

  it("have the legend's colours, under any palette, range and threshold", async () => {
    const lossDb = await point(45.55, 7.5);
    const seen = new Set();
    for (const query of ["", "palette=splat", "palette=plasma&range=100,150"]) {
      const { entries } = await service.json(`${job.tilesUrl}/legend.json?${query}`);
      const { color } = entries.find(({ max }) => lossDb < max);
      assert.equal(`#${Buffer.from(await pixel(45.55, 7.5, { query })).toString("hex")}`, `${color}ff`);
      seen.add(color);
    }
    assert.equal(seen.size, 3);
    assert.notDeepEqual(await pixel(45.55, 7.5, { query: "smooth=true" }), await pixel(45.55, 7.5));
    assert.equal((await pixel(45.55, 7.5, { query: `threshold=${lossDb - 0.1}` }))[3], 0);
    assert.equal((await pixel(45.55, 7.5, { query: `threshold=${lossDb}` }))[3], 255);
    assert.match((await (await service.get(`${job.tilesUrl}/0/0/0.png?palette=virdis`)).json()).detail, /viridis/);
  });

  it("have no seam, and overviews that agree with the cells", async () => {
    // 7.3828125° is an edge of tiles from zoom 10 on.
    for (const query of ["encoding=values", "smooth=true"]) {
      const [left, right] = [await pixel(45.45, 7.38281, { query }), await pixel(45.45, 7.38282, { query })];
      assert.ok(left[3] === 255 && left.every((part, i) => Math.abs(part - right[i]) <= 1), String([left, right]));
    }
    assertNear(decoded(await pixel(45.6, 7.4, { query: "encoding=values", z: 7 })), await point(45.6, 7.4), 1);
  });

  it("are cacheable, open to any origin, small when empty, and gone with their job", async () => {
    const own = await service.run("area-coverage", { transmitters: [mast(45.5, 7.5)], radiusKm: 1 });
    const { headers } = await service.get(`${own.tilesUrl}/5/16/11.png`);
    assert.deepEqual(
      [headers.get("access-control-allow-origin"), headers.get("cache-control")],
      ["*", "public, max-age=86400, immutable"],
    );
    const again = await service.get(`${own.tilesUrl}/5/16/11.png`, {
      headers: { "If-None-Match": headers.get("etag") as string, "Cache-Control": "max-age=0" },
    });
    assert.equal(again.status, 304);
    const empty = await service.bytes(`${own.tilesUrl}/5/1/1.png`);
    assert.ok(empty.length < 400 && (await rgba(empty)).every((byte) => byte === 0));
    assert.equal((await service.get(`${own.tilesUrl}/5/32/1.png`)).status, 404);
    await service.get(`/jobs/${own.jobID}`, { method: "DELETE" });
    assert.equal((await service.get(`${own.tilesUrl}/5/16/11.png`)).status, 404);
  });

  it("reach across the antimeridian", async () => {
    const { tilesUrl: url } = await service.run("area-coverage", {
      transmitters: [mast(-16.5, 180)],
      radiusKm: 8,
      model: "free-space",
    });
    // 32.45 + 20 lg 900 + 20 lg 5.338
    for (const lon of [179.95, -179.95])
      assertNear(decoded(await pixel(-16.5, lon, { query: "encoding=values", url })), 106.08, 0.03);
  });

  it("shade the terrain", async () => {
    const grey = async (east: number) =>
      (await pixel(HILL.lat, HILL.lon + east * POST_DEG, { url: "/tiles/terrain" }))[1];
    assert.ok((await grey(-1)) > (await grey(9)) && (await grey(9)) > (await grey(1)));
  });

  it("are the same by TileJSON, by OGC API - Tiles and in PMTiles", async () => {
    const { z, x, y } = pixelOf(45.5, 7.5, 10);
    const fill = (template: string) =>
      template
        .replace(/\{(z|tileMatrix)\}/, String(z))
        .replace(/\{(x|tileCol)\}/, String(x))
        .replace(/\{(y|tileRow)\}/, String(y));
    const tile = await service.bytes(fill((await service.json(job.href("tiles.json"))).tiles[0]));
    const follow = (document, rel: string) => document.links.find((link) => link.rel.endsWith(rel)).href;
    const collection = (await service.json("/collections")).collections.find(({ id }) => job.tilesUrl.endsWith(id));
    const [listed] = (await service.json(follow(collection, "tilesets-map"))).tilesets;
    assert.ok((await service.bytes(fill(follow(await service.json(follow(listed, "self")), "item")))).equals(tile));
    assertNear(
      (await service.json(follow(listed, "tiling-scheme"))).tileMatrices[0].scaleDenominator,
      559082264.028717,
      1e-3,
    );
    const archive = new Uint8Array(await service.bytes(job.href("tiles.pmtiles")));
    const source = {
      getKey: () => "",
      getBytes: async (at: number, length: number) => ({ data: archive.slice(at, at + length).buffer }),
    };
    assert.deepEqual(
      await rgba(new Uint8Array((await new PMTiles(source).getZxy(z, x, y))?.data as ArrayBuffer)),
      await rgba(tile),
    );
  });

  it("open in GDAL: WMTS, MBTiles, and the COG by ranges", needs("gdal"), async () => {
    const [lat, lon] = [HILL.lat, HILL.lon + 30 * POST_DEG];
    const read = async (source: string, north = 0) =>
      (
        await output(
          "gdallocationinfo",
          ["--config", "GDAL_ENABLE_WMS_CACHE", "NO", "-valonly", "-wgs84", source, String(lon), String(lat + north)],
          DIRECT,
        )
      )
        .trim()
        .split("\n")
        .map(Number);
    const [mbtiles, raster] = ["tiles.mbtiles", "raster.tif"].map((name) => join(scratchFolder(), name));
    writeFileSync(mbtiles, await service.bytes(job.href("tiles.mbtiles")));
    writeFileSync(raster, await service.bytes(job.href("raster.tif")));
    for (const north of [0, 3 * POST_DEG]) {
      for (const source of [`WMTS:${job.tilesUrl}/WMTSCapabilities.xml`, mbtiles])
        assert.deepEqual(await read(source, north), await pixel(lat + north, lon), source);
      assertNear((await read(`/vsicurl/${job.href("raster.tif")}`, north))[0], await point(lat + north, lon), 1e-6);
    }
    assert.notDeepEqual(await pixel(lat, lon), await pixel(lat + 3 * POST_DEG, lon));
    assert.match(
      await output(SYSTEM_PYTHON, [
        "-m",
        "osgeo_utils.samples.validate_cloud_optimized_geotiff",
        "--full-check=yes",
        raster,
      ]),
      /is a valid cloud optimized GeoTIFF/,
    );
  });
});
