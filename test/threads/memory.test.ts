import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import fc from "fast-check";
import { areaCoverage, writeRaster } from "../../src/index.js";
import { counterOf } from "../../src/threads/count.js";
import { endLoan, isLent, newLayout, sharedMemory } from "../../src/threads/memory.js";
import { dedicateProcess } from "../../src/threads/pool.js";
import { smallCoverage } from "../support/requests.js";
import { scratchFolder } from "../support/scratch.js";

describe("the shared memory", () => {
  it("counts values as a plain comparison does, even at limits that float32 cannot hold", () => {
    const value = fc.constantFrom(0.1, 0.7, 100, 100.000001, 99.999999, -3.3, 0, Infinity, -Infinity);
    const cells = fc.array(fc.oneof(value, fc.constant(Number.NaN)), { maxLength: 40, size: "max" });
    const holds = fc.property(cells, value, value, (given, least, most) => {
      const shared = new Float32Array(sharedMemory(1e6).buffer, newLayout()(0), given.length);
      shared.set(given);
      const start = Math.min(1, given.length);
      const expected = Array.from(shared.slice(start)).filter((cell) => cell >= least && cell <= most).length;
      for (const values of [shared, shared.slice()])
        assert.equal(counterOf(values)(start, given.length, least, most), expected);
    });
    fc.assert(holds, { seed: 1, numRuns: 2000 });
  });

  it("keeps lent values whole through later sweeps and GeoTIFFs, and writes them as it writes a copy", async () => {
    const [folder, request] = [scratchFolder(), smallCoverage(20, { radiusKm: 12, resolutionArcsec: 1 })];
    async function written({ raster }) {
      await writeRaster(join(folder, "a.tif"), raster);
      return readFileSync(join(folder, "a.tif"));
    }
    const copied = await areaCoverage(request);
    assert.ok(!isLent(copied.raster.bands[0].values));
    const expected = await written(copied);

    dedicateProcess();
    for (let job = 0; job < 2; job++) {
      const lent = await areaCoverage(request);
      assert.ok(isLent(lent.raster.bands[0].values));
      assert.deepEqual(lent.summary, copied.summary);
      await written(await areaCoverage(smallCoverage(90, { radiusKm: 14, resolutionArcsec: 1 })));
      assert.ok((await written(lent)).equals(expected));
      endLoan();
    }
  });
});
