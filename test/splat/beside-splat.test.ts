// The same files and flags, to both programs, over real terrain.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { courseBetween } from "../../src/geo/geodesy.js";
import { profileLoss } from "../../src/models/profile-loss.js";
import { attempt, ridgecast, writeFiles } from "../support/command.js";
import { needs } from "../support/needs.js";
import { assertNear, mean, quantile, seededRandom } from "../support/numbers.js";
import { scratchFolder } from "../support/scratch.js";
import { CALGARY, lrp, qth, readPpm, unpackedTiles } from "../support/splat.js";

const OPEN_SITES = [
  CALGARY,
  { name: "Prairie", lat: 51.3312, lon: -113.5031, heightM: 40 },
  { name: "Coast", lat: 36.6212, lon: -121.9251, heightM: 30 },
];
/** Among slopes, the two maps differ by more: SPLAT! takes the nearest post, and stops one sample short. */
const STEEP_SITES = [
  { name: "Foothills", lat: 50.8312, lon: -114.7031, heightM: 40 },
  { name: "Salinas", lat: 36.6777, lon: -121.6555, heightM: 25 },
  { name: "Toro", lat: 36.5262, lon: -121.6086, heightM: 25 },
];

/** Latitude, west longitude and loss, by cell. */
function cellsOf(table: string) {
  const rows = table
    .trim()
    .split("\n")
    .slice(2)
    .map((row) => row.split(",").map(Number.parseFloat));
  return new Map(
    rows.map(([lat, west, , , lossDb]) => [
      `${Math.round(lat * 1200)} ${Math.round(west * 1200)}`,
      { lat, lon: -west, lossDb },
    ]),
  );
}

function agreement(gapsDb: number[]) {
  const [medianDb, meanDb] = [quantile(gapsDb.map(Math.abs), 0.5), mean(gapsDb)];
  const figures = `${gapsDb.length} cells: median ${medianDb.toFixed(2)} dB, mean ${meanDb.toFixed(2)} dB`;
  return { figures, isClose: medianDb <= 1.2 && Math.abs(meanDb) <= 0.7 };
}

describe("beside SPLAT!", needs("splat", "shared"), () => {
  let tiles: string;
  before(() => {
    tiles = unpackedTiles("calgary", "monterey");
  });

  /** Our folder, then SPLAT!'s. */
  async function both(files: Record<string, string>, line: string) {
    const folders = [0, 1].map(() => writeFiles(scratchFolder(), files));
    const args = [...line.split(" "), "-d", `${tiles}/`, "-metric"];
    // On some links SPLAT! never ends, so their seconds of CPU are limited.
    const limited = ["-c", `ulimit -t ${line.includes("-r ") ? 4 : 300}; exec splat "$@"`, "sh", ...args];
    const [, { code }] = await Promise.all([
      ridgecast(["splat", ...args], { cwd: folders[0] }),
      attempt("sh", limited, { cwd: folders[1] }),
    ]);
    if (/^SIG(KILL|XCPU)$/.test(String(code))) return [];
    assert.deepEqual(readdirSync(folders[0]), readdirSync(folders[1]));
    return folders;
  }

  /** From the tile's own text, whose first column lies one step west of its edge. */
  const tileLines = new Map<string, string[]>();
  function nearestPostM(lat: number, lon: number) {
    const [row, column] = [Math.round(lat * 1200), Math.round(-lon * 1200) - 1];
    const [south, east] = [Math.floor(row / 1200), Math.floor(column / 1200)];
    const name = `${south}:${south + 1}:${east}:${east + 1}.sdf`;
    if (!tileLines.has(name))
      tileLines.set(name, existsSync(join(tiles, name)) ? readFileSync(join(tiles, name), "latin1").split("\n") : []);
    return Number(tileLines.get(name)?.[4 + (row % 1200) * 1200 + (column % 1200)] ?? 0);
  }

  /** The relief within one post of a place. */
  function postsAround({ lat, lon }) {
    const heightsM = [-1, 0, 1].flatMap((north) =>
      [-1, 0, 1].map((east) => nearestPostM(lat + north / 1200, lon + east / 1200)),
    );
    return Math.max(...heightsM) - Math.min(...heightsM);
  }

  /** Both programs' tables of ITM loss out to 20 km. It also compares their heights above average terrain. */
  async function maps(site, t) {
    const files = { "a.qth": qth(site), "a.lrp": lrp() };
    const folders = await both(files, "-t a -L 2 -R 20 -olditm -ano t.ano -o m");
    const [haatM, otherM] = folders.map((folder) =>
      Number(
        /above average terrain: (\S+)/.exec(readFileSync(join(folder, `${site.name}-site_report.txt`), "latin1"))?.[1],
      ),
    );
    assertNear(haatM, otherM, 3, "HAAT");
    const tables = folders.map((folder) => readFileSync(join(folder, "t.ano"), "latin1"));
    const [ours, theirs] = tables.map(cellsOf);
    const gapsDb = [...theirs]
      .filter(([cell]) => ours.has(cell))
      .map(([cell, { lossDb }]) => ours.get(cell).lossDb - lossDb);
    assert.ok(gapsDb.length > 0.97 * theirs.size);
    t.diagnostic(`${agreement(gapsDb).figures}; HAAT ${haatM} m against ${otherM} m`);
    return { files, tables, theirs, ...agreement(gapsDb) };
  }

  it("30 links have the same geometry, under the same labels", async (t) => {
    const random = seededRandom(30);
    const worst = { distancePercent: 0, azimuthDeg: 0, groundM: 0 };
    for (let [i, count] = [0, 0]; count < 30; i++) {
      assert.ok(i < 40);
      const [south, west, spanDeg] = i % 3 ? [50.55, -114.7, 0.9] : [36.3, -121.75, 0.5];
      const place = (name: string) => ({
        name,
        lat: Number((south + spanDeg * random()).toFixed(4)),
        lon: Number((west + spanDeg * random()).toFixed(4)),
        heightM: 5 + i,
      });
      const ends = [place("A"), place("B")];
      const folders = await both(
        { "a.qth": qth(ends[0]), "b.qth": qth(ends[1]), "a.lrp": lrp(150 + 100 * i, 50) },
        `-t a -r b${i % 2 ? " -olditm" : ""}`,
      );
      if (folders.length === 0) continue;
      count++;
      const [ours, theirs] = folders.map((folder) => readFileSync(join(folder, "A-to-B.txt"), "latin1"));
      const numbers = (label: string) =>
        [ours, theirs].map((text) =>
          [...text.matchAll(new RegExp(`^${label}: (-?[\\d.]+)`, "gm"))].map(([, value]) => Number(value)),
        );
      for (const end of [0, 1]) {
        const gap = (label: string) => Math.abs(numbers(label)[0][end] - numbers(label)[1][end]);
        const found = {
          distancePercent: (100 * gap("Distance to .")) / numbers("Distance to .")[1][end],
          azimuthDeg: gap("Azimuth to ."),
          groundM: gap("Ground elevation"),
        };
        assert.ok(
          found.distancePercent <= 0.5 && found.azimuthDeg <= 0.3 && found.groundM <= postsAround(ends[end]) + 0.01,
          `link ${i}: ${JSON.stringify(found)}`,
        );
        for (const key of Object.keys(worst)) worst[key] = Math.max(worst[key], found[key]);
      }
      // These labels depend on the sign of an angle, or on an obstruction.
      const labels = (text: string) =>
        [...text.matchAll(/^([A-Z][^:\n]*): /gm)].map(([, label]) => label).filter((label) => !/angle to/.test(label));
      assert.deepEqual(
        labels(theirs).filter((label) => !labels(ours).includes(label)),
        [],
      );
      assert.match(ours, /Ridgecast/);
    }
    t.diagnostic(JSON.stringify(worst));
  });

  for (const site of STEEP_SITES) {
    it(`SPLAT!'s map around ${site.name} is our model on its profiles: nearest posts, one sample short`, async (t) => {
      const cells = [...(await maps(site, t)).theirs.values()].filter((_, i) => i % 101 === 0);
      const { figures, isClose } = agreement(
        cells.map(({ lat, lon, lossDb }) => {
          const { distanceM } = courseBetween(site, { lat, lon });
          // SPLAT! steps about one post at a time.
          const steps = Math.max(3, Math.round(1200 * Math.hypot(lat - site.lat, lon - site.lon)));
          const elevationsM = Array.from({ length: steps }, (_, i) =>
            nearestPostM(site.lat + ((lat - site.lat) * i) / steps, site.lon + ((lon - site.lon) * i) / steps),
          );
          return (
            profileLoss({
              model: "itm",
              stepM: distanceM / steps,
              elevationsM,
              txHeightM: site.heightM,
              rxHeightM: 2,
              frequencyMHz: 900,
            }).pathLossDb - lossDb
          );
        }),
      );
      t.diagnostic(`On SPLAT!'s profiles, ${figures}`);
      assert.ok(isClose, figures);
    });
  }

  for (const site of OPEN_SITES) {
    it(`the ITM map around ${site.name} has the same loss, and each program reads the other's table`, async (t) => {
      const { files, tables, figures, isClose } = await maps(site, t);
      assert.ok(isClose, figures);
      for (const table of tables) {
        const [own, other] = (await both({ ...files, "t.ano": table }, "-t a -ani t.ano -ngs -geo -o m")).map(
          (folder) => readPpm(join(folder, "m.ppm")).rgb,
        );
        let [coloured, alike] = [0, 0];
        for (let i = 0; i < other.length; i += 3) {
          if (other[i] === other[i + 1] && other[i] === other[i + 2]) continue;
          coloured++;
          alike += Number(own.readUIntBE(i, 3) === other.readUIntBE(i, 3));
        }
        t.diagnostic(`${((100 * alike) / coloured).toFixed(1)} % of ${coloured} pixels alike`);
        // SPLAT! rounds to whole dB, which moves one cell in twenty to the next colour.
        assert.ok(coloured > 1e5 && alike > 0.9 * coloured);
      }
    });
  }

  it("the standard job's visible area overlaps by 85 % of the union", async (t) => {
    const [ours, theirs] = (await both({ "a.qth": qth(CALGARY) }, "-t a -c 2 -R 50 -o m")).map((folder) =>
      readPpm(join(folder, "m.ppm")),
    );
    assert.deepEqual([ours.width, ours.height], [theirs.width, theirs.height]);
    let [shared, union] = [0, 0];
    for (let i = 0; i < ours.width * ours.height; i++) {
      const seen = [ours, theirs].filter(({ rgb }) => rgb.readUIntBE(3 * i, 3) === 0x00ff00).length;
      const place = { lat: 52 - Math.floor(i / ours.width) / 1200, lon: -113 - (ours.width - (i % ours.width)) / 1200 };
      if (seen === 0 || courseBetween(CALGARY, place).distanceM > 50_000) continue;
      union++;
      shared += seen - 1;
    }
    t.diagnostic(`${((100 * shared) / union).toFixed(1)} % of ${union} cells`);
    assert.ok(union > 10_000 && shared >= 0.85 * union);
  });
});
