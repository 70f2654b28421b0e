import { createReadStream } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { Readable } from "node:stream";

/**
 * A file that the user gave, in memory or on disk. JSON cannot spell an instance, so a request can never name a
 * path on the server.
 */
export class InputFile {
  /** For messages, and as a hint of the format. Never used as a path. */
  readonly name: string;
  readonly #content: Uint8Array | string;

  private constructor(name: string, bytesOrPath: Uint8Array | string) {
    this.name = name;
    this.#content = bytesOrPath;
  }

  static fromBytes(name: string, bytes: Uint8Array): InputFile {
    return new InputFile(name, bytes);
  }

  static fromPath(path: string, name: string = basename(path)): InputFile {
    return new InputFile(name, path);
  }

  /** Where the file lies, if it is on disk. */
  get path(): string | undefined {
    return typeof this.#content === "string" ? this.#content : undefined;
  }

  async bytes(): Promise<Uint8Array> {
    return typeof this.#content === "string" ? readFile(this.#content) : this.#content;
  }

  stream(): Readable {
    return typeof this.#content === "string" ? createReadStream(this.#content) : Readable.from([this.#content]);
  }

  toJSON(): { name: string } {
    return { name: this.name };
  }
}
