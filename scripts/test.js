// Runs the built tests. `npm test -- terrain geo/grid` runs the files whose path holds one of the words.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { filesBelow } from "./files.js";

const words = process.argv.slice(2);
const files = filesBelow("test")
  .filter((file) => file.endsWith(".test.ts") && (words.length === 0 || words.some((word) => file.includes(word))))
  .map((file) => `dist/${file.replace(/\.ts$/, ".js")}`);
if (files.length === 0) {
  console.error(`No test file matches ${words.join(" or ")}.`);
  process.exit(2);
}

// Tests keep out of the user's own terrain cache.
const cache = mkdtempSync(join(tmpdir(), "ridgecast-test-cache-"));
const { status } = spawnSync(process.execPath, ["--test", "--test-concurrency=2", "--test-reporter=spec", ...files], {
  stdio: "inherit",
  env: { ...process.env, RIDGECAST_CACHE: cache },
});
rmSync(cache, { recursive: true, force: true });
process.exit(status ?? 1);
