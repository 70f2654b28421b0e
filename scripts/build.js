// Compiles the source and the tests to dist/, one file to one file.
import { build } from "esbuild";
import { filesBelow } from "./files.js";

const NOT_FOR_NODE = /^(src\/kernel\/assembly|service\/web\/client)\/|\.d\.ts$/;

await build({
  entryPoints: filesBelow("src", "tiles", "service", "test").filter((f) => f.endsWith(".ts") && !NOT_FOR_NODE.test(f)),
  outdir: "dist",
  outbase: ".",
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
});
await import("./build-kernel.js");
