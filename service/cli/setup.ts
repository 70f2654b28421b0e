import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, UnavailableError } from "../../src/errors.js";
import { findGdal, gdalFolder } from "../../src/formats/gdal.js";
import { parseFlags } from "./flags.js";

const USAGE = {
  usage: "setup gdal",
  description: [
    "Adds GDAL, for projected terrain, Shapefile, GeoPackage and KML. It builds gdal-async against the system's GDAL,",
    "in about three minutes, into RIDGECAST_GDAL_DIR or else beside Ridgecast. As root on Debian or Ubuntu it installs",
    "what the build needs.",
  ].join("\n"),
  flags: {},
  positionals: [1, 1],
} as const;

const ADDON_VERSION = "3.12.3";
const APT_COMMAND = "apt-get update -qq && apt-get install -y -qq --no-install-recommends libgdal-dev g++ make python3";

const succeeds = (command: string, args: string[], options: object = {}): boolean =>
  spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options }).status === 0;

const canBuild = (): boolean =>
  ["gdal-config", "c++", "make", "python3"].every((tool) => succeeds(tool, ["--version"], { stdio: "ignore" }));

function build(folder: string): void {
  if (!canBuild() && process.getuid?.() === 0)
    succeeds("sh", ["-c", APT_COMMAND], { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } });
  if (!canBuild()) {
    throw new UnavailableError(
      `The build needs GDAL's headers and a compiler. On Debian: sudo sh -c '${APT_COMMAND}'. On macOS: brew install gdal.`,
    );
  }
  mkdirSync(folder, { recursive: true });
  const manifest = {
    private: true,
    dependencies: { "gdal-async": ADDON_VERSION },
    allowScripts: { "gdal-async": true },
  };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  // Without these two, the addon would compile its own copy of all GDAL.
  const env = {
    ...process.env,
    npm_config_shared_gdal: "true",
    npm_config_build_from_source: "true",
    npm_config_ignore_scripts: "false",
    JOBS: "max",
  };
  const npm = (...args: string[]): boolean =>
    succeeds("npm", [...args, "--prefix", folder, "--loglevel", "error"], { cwd: folder, env });
  if (!(npm("install", "--ignore-scripts") && npm("rebuild", "gdal-async") && findGdal()))
    throw new UnavailableError("gdal-async did not build. The messages above say why.");
}

export async function main(args: string[]): Promise<void> {
  const [part] = parseFlags(args, USAGE).positionals;
  if (part !== "gdal") throw new InputError(`There is no "${part}" to set up. Usage: ridgecast ${USAGE.usage}`);
  if (!findGdal()) {
    console.error(`Building gdal-async in ${gdalFolder()}…`);
    build(gdalFolder());
  }
  console.log("GDAL is ready.");
}
