import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** Every file below the folders that exist, with forward slashes, sorted. */
export function filesBelow(...folders) {
  return folders
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)))
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => /\.\w+$/.test(path))
    .sort();
}
