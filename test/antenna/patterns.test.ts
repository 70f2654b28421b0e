import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { loadAntenna } from "../../src/antenna/load.js";
import { patternGainDb } from "../../src/antenna/pattern.js";
import { assertNear } from "../support/numbers.js";
import { SAMPLES } from "../support/sample-files.js";
import { assertReadsAlike, assertRefused, textFile } from "../support/saved-text.js";

async function load(antenna, use?) {
  const files = Object.entries(antenna).map(([key, value]) => [
    key,
    typeof value === "string" ? textFile(value) : value,
  ]);
  const { pattern, warnings } = await loadAntenna(Object.fromEntries(files), "antenna", use);
  const gain = (azimuthDeg: number, elevationDeg = 0) => patternGainDb(pattern, azimuthDeg, elevationDeg);
  return { pattern, gain, codes: warnings.map(({ code }) => code) };
}

const rows = (angles: number[], value: (angle: number) => number) => angles.map((a) => `${a} ${value(a)}\n`).join("");
const circle = (stepDeg: number) => Array.from({ length: 360 / stepDeg }, (_, i) => i * stepDeg);
const firstLines = (text: string, count: number) => text.split("\n").slice(0, count).join("\n");

describe("pattern files", () => {
  const formats = {
    "SPLAT! .az and .el": { file: SAMPLES.az, elevationFile: SAMPLES.el },
    "MSI/Planet": { file: SAMPLES.msi },
    "MSI/Planet with gains for losses": { file: SAMPLES.msi.replace(/^(\d+) /gm, "$1 -") },
    "Radio Mobile of 720 lines": { file: SAMPLES.ant },
    "Radio Mobile of 541 lines": { file: firstLines(SAMPLES.ant, 541) },
    NSMA: { file: SAMPLES.adf },
    "an .az with the vertical cut of an MSI": { file: SAMPLES.az, elevationFile: SAMPLES.msi },
  };
  for (const [format, antenna] of Object.entries(formats)) {
    it(`reads ${format} clockwise, with the beam below the horizon`, async () => {
      const { gain, codes } = await load({ ...antenna, azimuthDeg: 100 });
      for (const [azimuthDeg, elevationDeg, expectedDb] of [
        [100, -4, 0],
        [100, 4, -4],
        [130, -4, -3],
        [70, -4, -6],
        [110.5, -10.5, -4.3],
      ]) {
        assertNear(gain(azimuthDeg, elevationDeg), expectedDb, 0.01, `${azimuthDeg}°, ${elevationDeg}°`);
      }
      assert.deepEqual(codes, []);
    });
  }

  for (const format of ["az", "el", "msi", "ant", "adf"]) {
    it(`reads an .${format} alike however it was saved`, () => {
      const text = SAMPLES[format];
      const commas = text.replace(/(\d)\.(\d)/g, "$1,$2");
      const spellings = format === "adf" ? [text.toLowerCase(), text.replaceAll(",\n", " ! note\n")] : [commas];
      if (format !== "adf") spellings.push(text.replaceAll(" ", "\t"), commas.replaceAll(" ", ";"));
      if (format === "az" || format === "el")
        spellings.push(text.replaceAll(" ", ","), text.replaceAll("\n", " ; 5 m\n"));
      return assertReadsAlike((file) => loadAntenna({ file }, "antenna"), text, ...spellings);
    });
  }

  it("takes a zero as a deep null, 1.02 as 1, and 30° steps as straight lines in voltage", async () => {
    const fields = { 0: 1.02, 30: 0.5, 180: 0, 360: 1.02 };
    const { gain, codes } = await load({ file: `0\n${rows([...circle(30), 360], (a) => fields[a] ?? 0.2)}` });
    assert.equal(gain(0), 0);
    assertNear(gain(15), 20 * Math.log10(0.75), 0.001);
    assertNear(gain(345), 20 * Math.log10(0.6), 0.001);
    assert.equal(gain(180), -80);
    assert.deepEqual(codes, []);
  });

  it("uses elevations beyond -10°, and past the last the nearest value", async () => {
    const { gain } = await load({ elevationFile: "0 0\n-20 0.1\n-10 0.5\n0 1\n90 0.25\n" });
    assertNear(gain(0, 15), 20 * Math.log10(0.3), 0.001);
    assertNear(gain(0, 60), -20, 0.001);
  });

  it("takes an MSI gain in dBi or dBd, and as dBd with a warning if it has no unit", async () => {
    for (const [line, dbi, warned] of [
      ["GAIN 15.5 dBi", 15.5, 0],
      ["GAIN 15.5dBd", 17.65, 0],
      ["Gain (dBi) 15,5", 15.5, 0],
      ["GAIN 15.5", 17.65, 1],
    ]) {
      const { pattern, codes } = await load({ file: SAMPLES.msi.replace("GAIN 15.5 dBi", line) });
      assertNear(pattern.gainDbi, dbi, 1e-9, line);
      assert.equal(codes.length, warned);
    }
  });

  it("counts an electrical tilt once where the level cut already shows it", async () => {
    const lowered = SAMPLES.ant.split("\n").map((line, i) => (i < 360 ? Number(line) - 2 : line));
    const { gain } = await load({ file: lowered.join("\n") });
    assertNear(gain(0, 0), -2, 0.001);
    assertNear(gain(0, -4), 0, 0.001);
  });

  it("counts the gain once in an .adf of absolute gains, and warns if it calls them relative", async () => {
    const absolute = SAMPLES.adf.replace(/^(-?\d+),(.*),$/gm, (_, angle, db) => `${angle},${Number(db) + 15.5}`);
    for (const [units, dbi, expected] of [
      ["DBI/DBR", 15.5, ["pattern-not-relative"]],
      ["DBI/DBI", 15.5, []],
      ["DBD/DBD", 17.65, []],
    ]) {
      const { pattern, gain, codes } = await load({ file: absolute.replace("DBI/DBR", units) });
      assertNear(pattern.gainDbi + gain(30, -4), dbi - 3, 0.001, units);
      assert.deepEqual(codes, expected);
    }
  });

  it("picks an .adf's co-polar cut by frequency and polarisation, and mirrors half an envelope", async () => {
    const cut = (polarization: string, db: number) => `PATCUT:,AZ\nPOLARI:,${polarization}\n0,0\n90,${db}\n180,-40\n`;
    const file = `GUNITS:,DBI/DBR\nPATFRE:,800\n${cut("V/H", -1)}${cut("H/H", -2)}${cut("V/V", -3)}PATFRE:,900\n${cut("V/V", -4)}`;
    const at270 = async (frequencyMHz, polarization) =>
      (await load({ file }, { frequencyMHz, polarization })).gain(270);
    assert.deepEqual(
      [await at270(810, "horizontal"), await at270(810, "vertical"), await at270(890, "vertical")],
      [-2, -3, -4],
    );
  });

  it("warns of another band, a beam far from the horizon, a weak peak and missing angles", async () => {
    assert.deepEqual((await load({ file: SAMPLES.msi }, { frequencyMHz: 1800 })).codes, ["pattern-other-band"]);
    const downwards = `VERTICAL 36\n${rows(circle(10), (a) => Math.abs(a - 90) / 5)}HORIZONTAL\n0 0\n180 0`;
    assert.deepEqual((await load({ file: downwards })).codes, ["pattern-beam-steep"]);
    assert.deepEqual((await load({ file: `0\n${rows(circle(30), () => 0.5)}` })).codes, ["pattern-below-peak"]);
    assert.deepEqual((await load({ file: firstLines(SAMPLES.az, 200) })).codes, ["pattern-incomplete"]);
  });

  it("refuses, by line and cause, what it cannot be sure of", async () => {
    for (const [file, message] of [
      [SAMPLES.az.replace(/^7 .*/m, "7 -3.5"), /line 9: the field must be from 0 to 1.*not dB/],
      [SAMPLES.az.replace(/^7 .*/m, "7"), /line 9: expected an angle and the field/],
      [SAMPLES.az.replace(/^100 /m, "10 "), /line 102: the angle 10° has two values/],
      [SAMPLES.el.replace("0.0 0.0\n", ""), /line 1: the first line must hold the tilt/],
      [firstLines(SAMPLES.msi, 500), /line 366: this pattern has 134 rows, but 360 are announced/],
      [firstLines(SAMPLES.adf, 100), /line 7: this pattern has 91 rows/],
      [firstLines(SAMPLES.ant, 700), /360, 541 or 720 values, but this one has 700/],
      [SAMPLES.ant.replaceAll("-", ""), /no value here is negative/],
      ["Dear all,\nhere is the antenna.", /not an antenna pattern in a known format/],
    ]) {
      await assertRefused(load({ file }), message);
    }
    await assertRefused(load({ elevationFile: SAMPLES.az }), /^antenna.elevationFile: .* has no vertical pattern/);
    await assertRefused(load({ file: SAMPLES.az, horizontalBeamwidthDeg: 60 }), /^antenna.horizontalBeamwidthDeg/);
  });
});

describe("aim", () => {
  const files = { file: SAMPLES.az.replace("0.0\n", "90\n"), elevationFile: SAMPLES.el.replace("0.0 0.0", "3 120") };

  it("takes rotation and the direction of tilt from the files, both from true north", async () => {
    const { gain } = await load(files);
    assertNear(gain(120, -7), -3, 0.01);
    assertNear(gain(300, -1), -18, 0.01);
  });

  it("lets the request turn the antenna, tilt and all, or replace its tilt", async () => {
    assertNear((await load({ ...files, azimuthDeg: 0 })).gain(30, -7), -3, 0.01);
    assertNear((await load({ ...files, tiltDeg: -5 })).gain(90, 1), 0, 0.01);
  });

  it("tilts the beam down ahead, up behind, and not at all to the side", async () => {
    const { gain } = await load({ verticalBeamwidthDeg: 10, tiltDeg: 5, tiltAzimuthDeg: 45 });
    for (const [azimuthDeg, elevationDeg] of [
      [45, -5],
      [225, 5],
      [135, 0],
    ])
      assertNear(gain(azimuthDeg, elevationDeg), 0, 0.001);
    assertNear(gain(45, 0), -3, 0.01);
  });
});

describe("beamwidths", () => {
  it("give half power at the beam's edges and the front-to-back ratio behind", async () => {
    for (const width of [0.5, 65, 120, 270]) {
      const { gain } = await load({
        horizontalBeamwidthDeg: width,
        verticalBeamwidthDeg: 7,
        frontToBackDb: 30,
        azimuthDeg: 350,
      });
      assertNear(gain(350 + width / 2), -3, 0.02);
      assertNear(gain(350 - width / 2, -3.5), -6, 0.03);
      assertNear(gain(170), -30, 0.001);
    }
  });

  it("warn of an input that has no effect", async () => {
    assert.deepEqual((await load({ horizontalBeamwidthDeg: 90, tiltDeg: 3 })).codes, ["antenna-input-unused"]);
  });
});
