// Compiles the sweep to dist/kernel.wasm, and bundles the script of its worker threads.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { filesBelow } from "./files.js";

const OUTPUT = "dist/kernel.wasm";
const FEATURES = "SIMD128 Atomics BulkMemory BulkMemoryOpt MutableGlobals SignExt NontrappingFPToInt".split(" ");
const STAMP = "dist/.kernel-source";

/**
 * V8 does not inline WebAssembly, and a call spills every vector register. The decorator is added here because
 * it is not TypeScript, so the linter could not read a source that had it.
 */
function withInlining(source) {
  return source.replace(/^(?:export )?function ([^{]*)\{\n.*?^\}/gms, (whole, signature) =>
    signature.includes("v128") && !whole.includes("for (") ? `@inline ${whole}` : whole,
  );
}

/** V8 builds a vector constant from scalars at each use. Loading it from memory is one instruction. */
function withConstantsInMemory(text) {
  const constants = [];
  const BASE = 32768;
  const code = text.replace(/\(v128\.const i32x4 ([^)]*)\)/g, (_, lanes) => {
    if (!constants.includes(lanes)) constants.push(lanes);
    return `(v128.load offset=${BASE + 16 * constants.indexOf(lanes)} (i32.const 0))`;
  });
  const bytes = Buffer.from(Uint32Array.from(constants.flatMap((lanes) => lanes.split(" ").map(Number))).buffer);
  return code.replace(/\)\s*$/, `(data (i32.const ${BASE}) "${bytes.toString("hex").replace(/../g, "\\$&")}"))`);
}

async function compile() {
  const { default: asc } = await import("assemblyscript/asc");
  const { default: binaryen } = await import("assemblyscript/binaryen");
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
  const features = FEATURES.reduce((bits, name) => bits | binaryen.Features[name], 0);
  const compiled = binaryen.readBinary(binary);
  compiled.setFeatures(features);
  const rewritten = binaryen.parseText(
    process.env.NOC ? compiled.emitText() : withConstantsInMemory(compiled.emitText()),
  );
  rewritten.setFeatures(features);
  if (!rewritten.validate()) throw new Error("The rewritten kernel is not valid.");
  return rewritten.emitBinary();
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
