// Builds dist/: the library and the tests one file to one file, the commands as a bundle, the kernel and the web map.
import { readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { filesBelow } from "./files.js";

const NOT_FOR_NODE = /^(src\/kernel\/assembly|service\/web\/client)\/|\.d\.ts$/;
const FOR_NODE = { format: "esm", platform: "node", target: "node20", logLevel: "warning" };
/** Every command loads these, and their many small files would double its start-up. */
const BUNDLED = ["zod", "lru-cache", "geographiclib-geodesic", "fastest-levenshtein"];

await build({
  ...FOR_NODE,
  entryPoints: filesBelow("src", "tiles", "service", "test").filter((f) => f.endsWith(".ts") && !NOT_FOR_NODE.test(f)),
  outdir: "dist",
  outbase: ".",
});

rmSync("dist/bundle", { recursive: true, force: true });
await build({
  ...FOR_NODE,
  entryPoints: { main: "service/cli/main.ts", runner: "service/jobs/runner.ts" },
  outdir: "dist/bundle",
  bundle: true,
  splitting: true,
  minifyWhitespace: true,
  external: Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies).filter(
    (name) => !BUNDLED.includes(name),
  ),
});
await import("./build-kernel.js");
await import("./build-web.js");
