import { randomUUID } from "node:crypto";
import { rename, rm } from "node:fs/promises";
import { basename, dirname, join } from "node:path";

/** Files that are still being written begin with this. */
export const UNFINISHED_PREFIX = ".unfinished-";

/** Makes a file under another name, so that nobody ever finds a part of it. */
export async function writeWhole(path: string, write: (unfinishedPath: string) => Promise<unknown>): Promise<void> {
  const unfinished = join(dirname(path), `${UNFINISHED_PREFIX}${randomUUID()}-${basename(path).slice(-100)}`);
  try {
    await write(unfinished);
    await rename(unfinished, path);
  } catch (error) {
    await rm(unfinished, { force: true });
    throw error;
  }
}
