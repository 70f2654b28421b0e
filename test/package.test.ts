// Installed as users install it, outside the checkout. Packages come from npm's cache or its registry.
import assert from "node:assert/strict";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { unzipSync } from "fflate";
import { packageFile } from "../src/package-file.js";
import { output, writeFiles } from "./support/command.js";
import { needs } from "./support/needs.js";
import { scratchFolder } from "./support/scratch.js";
import { startService, until } from "./support/servers.js";

const PROGRAM = `import { areaCoverage, type LinkSummary, pointToPoint } from "ridgecast";
const transmitter = { lat: 36.625, lon: -84.175, heightM: 30, frequencyMHz: 868 };
const link: LinkSummary = (await pointToPoint({ transmitter, receiver: { lat: 36.634, lon: -84.175, heightM: 30 } })).summary;
const { summary } = await areaCoverage({ transmitters: [transmitter], radiusKm: 1 });
console.log(link.freeSpaceLossDb.toFixed(1), summary.computedAreaKm2.toFixed(1));
// @ts-expect-error
export const misspelt = () => areaCoverage({ transmitters: [transmitter], radius: 1 });
`;

/** The working tree as a repository of its own, so that packing builds nothing under the other tests. */
async function freshRepository() {
  const cwd = scratchFolder();
  const ignored = [".git", ...readFileSync(packageFile(".gitignore"), "utf8").replaceAll("/", "").split("\n")];
  for (const name of readdirSync(packageFile()).filter((one) => !ignored.includes(one)))
    cpSync(packageFile(name), join(cwd, name), { recursive: true });
  await output(
    "sh",
    ["-c", "git init -q && git add -A && git -c user.name=Test -c user.email=test@localhost commit -qm Copy"],
    { cwd },
  );
  return cwd;
}

const SOURCES = {
  "npm pack": async (cwd: string) =>
    join(cwd, (await output("npm", ["pack", "--silent"], { cwd })).trim().split("\n").at(-1) as string),
  "a git URL": async (cwd: string) => `git+file://${cwd}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  describe(`the package from ${name}`, needs("git"), () => {
    it("installs without a compiler, and its demo, service, library and types work", async (t) => {
      const cwd = writeFiles(scratchFolder(), { "package.json": '{"type": "module"}', "use.ts": PROGRAM });
      const from = await source(await freshRepository());
      const startMs = performance.now();
      await output("npm", ["install", "--prefer-offline", "--no-audit", from], {
        cwd,
        env: { CC: "false", CXX: "false" },
      });
      t.diagnostic(`Installed in ${Math.round((performance.now() - startMs) / 1000)} s`);
      const command = join(cwd, "node_modules", ".bin", "ridgecast");
      // As on the oldest Node that it claims, which cannot require a module.
      const env = process.allowedNodeEnvironmentFlags.has("--no-experimental-require-module")
        ? { NODE_OPTIONS: "--no-experimental-require-module" }
        : {};
      await output(command, ["demo"], { cwd, env });
      assert.equal(readFileSync(join(cwd, "ridgecast-demo", "map.png")).toString("latin1", 1, 4), "PNG");

      const service = await startService(["--demo"], { command, env });
      const [, id] = await until(() => /#job=(\S+)/.exec(service.log()));
      await service.bytes((await service.result(id)).href("contours.geojson"));
      const page = await (await service.get("/", { headers: { Accept: "text/html" } })).text();
      for (const [, path] of page.matchAll(/"(web\/[^"]+)"/g)) await service.bytes(`/${path}`);
      assert.match(page, /web\/main\.js/);
      await service.bytes("/web/maplibre-gl-worker.mjs");
      assert.ok(unzipSync(await service.bytes("/qgis/ridgecast.zip"))["ridgecast/provider.py"]);

      await output(
        packageFile("node_modules", ".bin", "tsc"),
        ["--strict", "--module", "nodenext", "--target", "es2022", "use.ts"],
        { cwd },
      );
      // 1 km of free space on 868 MHz, and the area of a circle of 1 km.
      assert.match(await output(process.execPath, ["use.js"], { cwd }), /^91\.2 3\.[12]\n/);
    });
  });
}
