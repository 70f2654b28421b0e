// Small text files for tests, and the ways in which editors save them.
import assert from "node:assert/strict";
import { InputError } from "../../src/errors.js";
import { InputFile } from "../../src/formats/input-file.js";

export const textFile = (text: string | Uint8Array, name = "file") => InputFile.fromBytes(name, Buffer.from(text));

export const SAVED_AS: Record<string, (text: string) => string | Buffer> = {
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "Windows-1252": (text) => Buffer.from(text, "latin1"),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "blank lines": (text) => `\n\n${text.replaceAll("\n", "\n \n")}`,
  "trailing blanks": (text) => text.replaceAll("\n", " \t\n"),
  comments: (text) => `# made by hand\n${text}// the end\n`,
  "no final newline": (text) => text.trimEnd(),
  "DOS's end mark": (text) => `${text}\x1a`,
};

/** Every way of saving the text, and every other spelling given, reads as the text itself does. */
export async function assertReadsAlike(read: (file: InputFile) => Promise<unknown>, text: string, ...others: string[]) {
  const clean = await read(textFile(text));
  for (const [how, save] of Object.entries(SAVED_AS)) assert.deepEqual(await read(textFile(save(text))), clean, how);
  for (const other of others) assert.deepEqual(await read(textFile(other)), clean, other.slice(0, 200));
}

export async function assertRefused(reading: Promise<unknown>, message: RegExp) {
  await assert.rejects(reading, (error) => {
    assert.ok(error instanceof InputError, String(error));
    assert.match(error.message, message);
    return true;
  });
}
