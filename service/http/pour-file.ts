// Sends a whole file through a buffer that serves again. A read stream takes fresh memory for every chunk, which costs
// more than the sending does.
import type { FileHandle } from "node:fs/promises";
import type { ServerResponse } from "node:http";
import { finished } from "node:stream/promises";

const CHUNK_BYTES = 1 << 20;

let spare: Buffer | undefined;

/** Closes the file. It rejects if the caller hangs up. */
export async function pourFile(file: FileHandle, response: ServerResponse): Promise<void> {
  const buffer = spare ?? Buffer.allocUnsafeSlow(CHUNK_BYTES);
  spare = undefined;
  const pour = async (): Promise<void> => {
    response.setHeader("Content-Length", (await file.stat()).size);
    for (let read = await file.read(buffer); read.bytesRead > 0; read = await file.read(buffer)) {
      await new Promise((resolve) => response.write(buffer.subarray(0, read.bytesRead), resolve));
    }
    response.end();
  };
  // A write to a socket that has closed may never call back.
  await Promise.all([finished(response), pour()]).finally(() => file.close());
  spare = buffer;
}
