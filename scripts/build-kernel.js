// Compiles the sweep to dist/kernel.wasm, and bundles the script of its worker threads.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { filesBelow } from "./files.js";

const OUTPUT = "dist/kernel.wasm";
const STAMP = "dist/.kernel-source";

/**
 * V8 does not inline WebAssembly, and a call spills every vector register. The decorator is added here because
 * it is not TypeScript, so the linter could not read a source that had it.
 */
function withInlining(source) {
  return source.replace(/^(?:export )?function ([^{]*)\{\n.*?^\}/gms, (whole, signature) =>
    signature.includes("v128") && !/for \(|while \(/.test(whole) ? `@inline ${whole}` : whole,
  );
}

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main(
    `src/kernel/assembly/index.ts -o kernel.wasm -O3 --noAssert --runtime stub --use abort= --enable simd,threads
     --importMemory --sharedMemory --noExportMemory --initialMemory 1 --maximumMemory 65536`.split(/\s+/),
    {
      readFile: (name) => (existsSync(name) ? withInlining(readFileSync(name, "utf8")) : null),
      writeFile: (_, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  return binary;
}

const hash = createHash("sha256");
for (const file of [...filesBelow("src/kernel/assembly"), "scripts/build-kernel.js"]) hash.update(readFileSync(file));
const digest = hash.digest("hex");
if (!existsSync(OUTPUT) || !existsSync(STAMP) || readFileSync(STAMP, "utf8") !== digest) {
  mkdirSync("dist", { recursive: true });
  writeFileSync(OUTPUT, await compile());
  writeFileSync(STAMP, digest);
}

// As CommonJS, a worker starts without the module loader.
await build({
  entryPoints: ["src/kernel/worker.ts"],
  outfile: "dist/kernel-worker.cjs",
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  logLevel: "warning",
});
