import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// Built code lies two levels down, in dist/src/ or, bundled, in dist/bundle/.
const ROOT = join(dirname(fileURLToPath(import.meta.url)), "..", "..");

/** The absolute path of a file that ships with Ridgecast, such as a worker script or the bundled terrain. */
export function packageFile(...parts: string[]): string {
  return join(ROOT, ...parts);
}
