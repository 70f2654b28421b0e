import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { output, writeFiles } from "../support/command.js";
import { SYSTEM_PYTHON } from "../support/needs.js";
import { scratchFolder } from "../support/scratch.js";
import { startProgram } from "../support/servers.js";
import { fetchAll, printRatio, race, timed } from "./race.js";
import { JOB, runningService } from "./standard-job.js";

const STATIC_SERVER = `const express = require("express");
const server = express().use(express.static(process.argv[1])).listen(0, "127.0.0.1", () => console.log("port", server.address().port));`;

export async function tiles() {
  const service = await runningService();
  const first = await service.run("area-coverage", JOB);
  const { entries } = await service.json(`${first.tilesUrl}/legend.json`);
  const ramp = entries
    .map(({ max, color }) => `${max} ${[...Buffer.from(color.slice(1), "hex")].join(" ")} 255\n`)
    .join("");
  const cwd = writeFiles(scratchFolder(), {
    "a.tif": await service.bytes(first.href("raster.tif")),
    ramp: `${ramp}nv 0 0 0 0\n`,
  });
  await output("gdaldem", ["color-relief", "-alpha", "-nearest_color_entry", "a.tif", "ramp", "colours.tif"], { cwd });
  let names: string[] = [];
  const ms = await race({
    async peer() {
      const out = scratchFolder();
      const args = [
        "-m",
        "osgeo_utils.gdal2tiles",
        "--xyz",
        "-z",
        "8-12",
        "-r",
        "near",
        "-w",
        "none",
        "--processes",
        "2",
        "colours.tif",
        out,
      ];
      const elapsedMs = await timed(() => output(SYSTEM_PYTHON, args, { cwd }));
      names = (readdirSync(out, { recursive: true }) as string[]).filter((name) => name.endsWith(".png"));
      return elapsedMs;
    },
    async own() {
      // Another job has another URL, so none of its tiles or blocks is cached.
      const { tilesUrl } = await service.run("area-coverage", JOB);
      return timed(() => fetchAll(names.map((name) => `${tilesUrl}/${name}`)));
    },
  });
  printRatio(`${names.length} tiles of zooms 8 to 12, uncached`, ms.own, "`gdal2tiles`, 2 processes", ms.peer, 3);

  const url = `${first.tilesUrl}/10/187/343.png`;
  writeFileSync(join(cwd, "t.png"), await service.bytes(url));
  const port = /port (\d+)/.exec(
    (await startProgram([process.execPath, "-e", STATIC_SERVER, cwd], /port \d+\n/)).log(),
  )?.[1];
  const eachMs = (one: string) => async () => (await timed(() => fetchAll(Array(3000).fill(one)))) / 3000;
  const cached = await race({ peer: eachMs(`http://127.0.0.1:${port}/t.png`), own: eachMs(url) });
  printRatio("A cached tile", cached.own, "`express.static`", cached.peer, 0.9);
}
