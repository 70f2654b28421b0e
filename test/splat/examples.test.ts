// Every example of the manual, as `man splat` has it, and the flags that no example uses.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, it } from "node:test";
import { gunzipSync } from "node:zlib";
import { output, ridgecast, writeFiles } from "../support/command.js";
import { needs } from "../support/needs.js";
import { scratchFolder } from "../support/scratch.js";
import { lrp, qth, readPpm, unpackedTiles } from "../support/splat.js";

const MORE = [
  "-t tx_site -L 30 -R 3 -sc -olditm -kml -o m",
  "-t tx_site -L 30 -R 3 -geo -o m.v2",
  "-t tx_site -L 30 -R 3",
  "-t tx_site -r rx_site -L 30 -R 3 -o m",
  "-t tx_site -r rx_site -nf -H chart.ps",
  "-t tx_site -r rx_site -gpsav -gc 20 -f 900 -h chart",
  "-t tx_site -r rx_site -gpsav -e chart.svg",
];

function examples() {
  const manual = String(gunzipSync(readFileSync("/usr/share/man/man1/splat.1.gz"))).replaceAll("\\-", "-");
  return [...manual.matchAll(/^(?:\\fC)? *splat (-t [^\\\n]*)/gm)].map(([, line]) => line.replace(/\s+/g, " ").trim());
}

/** Low sites near Monterey, so that the default ranges are short. */
function inputFiles(tiles: string) {
  const names =
    "tx_site rx_site tx_site1 tx_site2 tx_site3 tx_site4 site1 site2 site3 site4 wnjt wnjt-dt kvea kd2bd".split(" ");
  const sites = names.flatMap((name, i) => [
    [`${name}.qth`, qth({ name: `Site ${name}`, lat: 36.7 + i / 200, lon: -121.72 - i / 400, heightM: 12 })],
    [`${name}.lrp`, lrp(600)],
  ]);
  const [cities, boundary] = [
    "Salinas, 36.6777, 121.6555\n",
    "1 -121.6 36.6\n-121.5 36.5\n-121.7 36.6\n-121.6 36.8\nEND\nEND\n",
  ];
  return Object.fromEntries([
    ...sites,
    ...["nj_cities", "cities.dat", "city.dat", "NJ_Cities"].map((name) => [name, cities]),
    ...["co34_d00.dat", "counties.dat", "county.dat", "NJ_Counties"].map((name) => [name, boundary]),
    ["udt_file.txt", "36.7025, 121.7212, 90 meters\n"],
    [
      "pathloss.dat",
      "122, 121\t; max_west, min_west\n37, 36\t; max_north, min_north\n36.7600000, 121.7500000, 10.000, -1.000, 101.00\n",
    ],
    [".splat_path", `${tiles}/\n`],
  ]);
}

const options = needs("splat", "shared");

describe("a splat command line gives the files, and the size of map, that SPLAT! gives", options, () => {
  let files: Record<string, string>;
  before(() => {
    files = inputFiles(unpackedTiles("monterey"));
  });
  const lines = "skip" in options ? [] : examples();
  it("for all of the manual's 32 examples", () => assert.equal(lines.length, 32));

  for (const line of [...lines, ...MORE]) {
    it(line, async () => {
      const [ours, theirs] = [0, 1].map(() => writeFiles(scratchFolder(), files));
      const at = (cwd: string) => ({ cwd, env: { HOME: cwd } });
      // SPLAT! takes a minute over this one's 50 miles.
      const isSlow = line.includes("-ano");
      await Promise.all([
        ridgecast(["splat", ...line.split(" ")], at(ours)),
        output("splat", (isSlow ? line.replace("50.0", "2") : line).split(" "), at(theirs)),
      ]);
      const made = (folder: string) => readdirSync(folder).filter((name) => !(name in files) && name !== ".cache");
      assert.deepEqual(made(ours), made(theirs));
      for (const name of made(ours).filter((one) => one.endsWith(".ppm") && !isSlow)) {
        const [own, other] = [ours, theirs].map((folder) => readPpm(join(folder, name)));
        assert.deepEqual([own.width, own.height, own.rgb.length], [other.width, other.height, other.rgb.length], name);
      }
    });
  }
});
