// Builds the web map into dist/web. MapLibre is copied as it is, since it finds its worker beside itself.
import { copyFileSync } from "node:fs";
import { build } from "esbuild";

const besideThePage = {
  name: "maplibre",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^maplibre-gl$/ }, () => ({ path: "./maplibre-gl.mjs", external: true })),
};

await build({
  entryPoints: ["service/web/client/main.ts"],
  outdir: "dist/web",
  bundle: true,
  format: "esm",
  target: "es2022",
  plugins: [besideThePage],
  logLevel: "warning",
});
for (const name of ["index.html", "style.css"]) copyFileSync(`service/web/client/${name}`, `dist/web/${name}`);
for (const name of ["maplibre-gl.mjs", "maplibre-gl-shared.mjs", "maplibre-gl-worker.mjs", "maplibre-gl.css"])
  copyFileSync(`node_modules/maplibre-gl/dist/${name}`, `dist/web/${name}`);
copyFileSync("node_modules/maplibre-gl/LICENSE.txt", "dist/web/maplibre-gl-LICENSE.txt");
copyFileSync("plugin-manifest/icon.svg", "dist/web/icon.svg");
