import assert from "node:assert/strict";
import { once } from "node:events";
import { request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { openTerrain } from "../../src/index.js";
import { writeFiles } from "../support/command.js";
import { scratchFolder } from "../support/scratch.js";
import { type Service, startService } from "../support/servers.js";
import { CALGARY, lrp, qth, unpackedTiles } from "../support/splat.js";
import { timed } from "./race.js";

export const TILES = unpackedTiles("calgary");
export const JOB = { transmitters: [{ ...CALGARY, frequencyMHz: 900 }], receiverHeightM: 2, radiusKm: 50 };

const cwd = writeFiles(scratchFolder(), {
  "a.qth": qth(CALGARY),
  "a.lrp": lrp(),
  "job.json": JSON.stringify({ inputs: JOB }),
});
export const cacheDir = join(cwd, "cache");
export const IN_FOLDER = { cwd, env: { RIDGECAST_CACHE: cacheDir } };

export const splatArgs = (line: string, tiles = TILES) => [
  ...`-t a ${line} -metric -o m`.split(" "),
  "-d",
  `${tiles}/`,
];
export const calgaryTerrain = () => openTerrain([TILES], { cacheDir });

/** From the request to the last byte of the answer. No stored result counts. */
export const requestMs = (service: Service, inputs: object, id = "area-coverage", output = "raster") =>
  timed(async () => {
    const sent = request(`${service.url}/processes/${id}/execution`, {
      method: "POST",
      headers: { "Cache-Control": "no-cache" },
    });
    const [response] = await once(sent.end(JSON.stringify({ inputs, outputs: { [output]: {} } })), "response");
    if (response.statusCode !== 200) assert.fail(await text(response));
    await once(response.resume(), "end");
  });

/** One that has done the job before. */
export async function runningService(flags: string[] = [], tiles = TILES, inputs: object = JOB) {
  const service = await startService(["--terrain", tiles, ...flags], IN_FOLDER);
  for (let i = 0; i < 3; i++) await requestMs(service, inputs);
  return service;
}
