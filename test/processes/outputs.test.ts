// What `ridgecast run` writes, read back by other programs.
import assert from "node:assert/strict";
import { createWriteStream, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { before, describe, it } from "node:test";
import sharp from "sharp";
import { SUMMIT, VALLEY } from "../../service/processes/examples.js";
import { output, ridgecast, runProcess, writeFiles } from "../support/command.js";
import { needs, SYSTEM_PYTHON } from "../support/needs.js";
import { assertNear } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";

const AWKWARD = `=A1 <b>&"x" ]]>`;
const all = (ids: string, format = {}) => Object.fromEntries(ids.split(" ").map((id) => [id, format]));
const parses = (path: string) =>
  output(SYSTEM_PYTHON, ["-c", "import sys, xml.dom.minidom as x; x.parse(sys.argv[1])", path]);

describe("a coverage's outputs", needs("gdal"), () => {
  let run: Awaited<ReturnType<typeof runProcess>>;
  before(async () => {
    const inputs = {
      transmitters: [{ ...SUMMIT, name: AWKWARD }],
      radiusKm: 11.5,
      quantity: "received-power",
      threshold: -100,
      palette: "splat",
      background: "white",
      legendOnMap: false,
    };
    run = await runProcess("area-coverage", inputs, all("raster mercatorRaster map geo kml kmz contours table"));
  });
  const read = async (name: string, { lat, lon }) =>
    (await output("gdallocationinfo", ["-valonly", "-wgs84", run.path(name), String(lon), String(lat)]))
      .trim()
      .split("\n")
      .map(Number);
  /** In plain sight at 3 km, and behind a ridge. */
  const [STRONG, WEAK] = [
    { lat: 36.54, lon: -84.255 },
    { lat: 36.58, lon: -84.22 },
  ];

  it("has a GeoTIFF that says what it is, in both systems", async () => {
    const { geoTransform, metadata, bands, coordinateSystem } = JSON.parse(
      await output("gdalinfo", ["-json", run.path("raster.tif")]),
    );
    assert.deepEqual(
      [
        bands[0].type,
        bands[0].unit,
        bands[0].noDataValue,
        JSON.parse(metadata[""].request).inputs.transmitters[0].name,
      ],
      ["Float32", "dBm", "NaN", AWKWARD],
    );
    assert.match(coordinateSystem.wkt, /"EPSG",4326/);
    for (const edge of [geoTransform[0], geoTransform[3]]) assertNear(Math.abs((1200 * edge) % 1), 0.5, 1e-6);
    assert.match(await output("gdalinfo", [run.path("mercatorRaster.tif")]), /"EPSG",3857/);
    assertNear((await read("mercatorRaster.tif", STRONG))[0], (await read("raster.tif", STRONG))[0], 0.6);
  });

  it("has a KML, a KMZ and a .geo that put the manual's colours in place", async () => {
    // SPLAT!'s colour from -80 to -70 dBm.
    const colour = [0, 196, 196];
    assertNear((await read("raster.tif", STRONG))[0], -75, 5);
    await parses(run.path("kml.kml"));
    for (const name of ["kml.kml", "kmz.kmz"]) {
      assert.deepEqual((await read(name, STRONG)).slice(0, 3), colour, name);
      assert.equal((await read(name, WEAK))[3], 0, name);
    }
    const [first, last] = [...run.text("geo.geo").matchAll(/TIEPOINT\s+(.*)/g)].map(([, line]) =>
      line.split(/\s+/).map(Number),
    );
    const place = (axis: number, degrees: number) =>
      Math.round((last[axis] * (degrees - first[2 + axis])) / (last[2 + axis] - first[2 + axis]));
    const pixel = ({ lat, lon }) =>
      sharp(run.path("map.png"))
        .extract({ left: place(0, lon), top: place(1, lat), width: 1, height: 1 })
        .removeAlpha()
        .raw()
        .toBuffer();
    assert.deepEqual([[...(await pixel(STRONG))], [...(await pixel(WEAK))]], [colour, [255, 255, 255]]);
  });

  it("has valid contours, of the summary's area", async () => {
    const sql = "SELECT MIN(ST_IsValid(geometry)) AS valid, MAX(ST_Area(geometry, 1)) / 1e6 AS km2 FROM contours";
    const row = await output("ogr2ogr", [
      "-f",
      "CSV",
      "/vsistdout/",
      run.path("contours.geojson"),
      "-dialect",
      "sqlite",
      "-sql",
      sql,
    ]);
    const [valid, areaKm2] = row.split("\n")[1].replaceAll('"', "").split(",").map(Number);
    assert.equal(valid, 1);
    assertNear(areaKm2 / run.summary.coveredAreaKm2, 1, 0.08);
  });

  it("has a table that imports to the same map", async () => {
    const { summary } = await runProcess("import-coverage", {
      table: { href: run.path("table.ano") },
      threshold: -100,
    });
    assert.deepEqual([summary.quantity, summary.computedAreaKm2], ["received-power", run.summary.computedAreaKm2]);
    assertNear(summary.coveredAreaKm2, run.summary.coveredAreaKm2, 0.05);
  });
});

describe("a table of 500 MB", () => {
  it("is imported within a heap of 64 MB", async () => {
    const cwd = writeFiles(scratchFolder(), {
      "r.json": JSON.stringify({
        inputs: { table: { href: "t.ano" }, quantity: "path-loss" },
        outputs: { summary: {} },
      }),
    });
    const wests = Array.from(
      { length: 3600 },
      (_, i) => `, ${(80 + (i + 1) / 1200).toFixed(7)}, 123.456, -1.234, 120.50\n`,
    );
    function* rows() {
      yield "83, 80\t; max_west, min_west\n33, 30\t; max_north, min_north\n";
      for (let row = 0; row < 2900; row++) yield ["", ...wests].join((30 + row / 1200).toFixed(7));
    }
    await pipeline(rows, createWriteStream(join(cwd, "t.ano")));
    assert.ok(statSync(join(cwd, "t.ano")).size > 500e6);
    const summary = JSON.parse(
      await ridgecast(["run", "import-coverage", "r.json"], { cwd, env: { NODE_OPTIONS: "--max-old-space-size=64" } }),
    );
    assert.equal(summary.rowCount, 2900 * 3600);
  });
});

describe("a link's outputs", needs("gdal"), () => {
  it("keep a name as text, and draw it without any font on the machine", async () => {
    const inputs = {
      transmitter: { ...SUMMIT, name: AWKWARD },
      receiver: { ...VALLEY, heightM: 1 },
      clutterHeightM: 12,
    };
    const charts = "terrainChart elevationChart heightChart normalizedHeightChart lossChart";
    const run = await runProcess("point-to-point", inputs, {
      ...all("profile path kml"),
      ...all(charts, { format: { mediaType: "image/svg+xml" } }),
    });
    for (const id of charts.split(" ")) {
      await parses(run.path(`${id}.svg`));
      assert.doesNotMatch(run.text(`${id}.svg`), /<text|<b>/);
    }
    const kml = await output("ogrinfo", ["-al", run.path("kml.kml")]);
    assert.ok(kml.includes(AWKWARD) && kml.match(/LINESTRING/g)?.length === 2, kml.slice(0, 500));
    const rows = run
      .text("profile.csv")
      .trim()
      .split("\n")
      .map((row) => row.split(","));
    assertNear(Number(rows.at(-1)?.[rows[0].indexOf("pathLossDb")]), run.summary.pathLossDb, 0.006);
    assert.equal(
      run.features("path.geojson").filter(({ properties }) => properties.role === "obstruction").length,
      run.summary.obstructions.length,
    );

    const cwd = writeFiles(scratchFolder(), {
      "fonts.conf": "<fontconfig/>",
      "r.json": JSON.stringify({ inputs, outputs: all("lossChart") }),
    });
    await ridgecast(["run", "point-to-point", "r.json", "--out", "with"], { cwd });
    await ridgecast(["run", "point-to-point", "r.json", "--out", "without"], {
      cwd,
      env: { FONTCONFIG_FILE: join(cwd, "fonts.conf") },
    });
    assert.ok(readFileSync(join(cwd, "with/lossChart.png")).equals(readFileSync(join(cwd, "without/lossChart.png"))));
  });
});
