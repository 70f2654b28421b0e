import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** Runs `make`, unless dist/`name` was made from these very files. */
export async function makeIfStale(name, sources, make) {
  const [output, stamp] = [`dist/${name}`, `dist/.${name}-source`];
  const hash = createHash("sha256");
  for (const file of sources) hash.update(readFileSync(file));
  const digest = hash.digest("hex");
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  await make(output);
  writeFileSync(stamp, digest);
}
