import * as z from "zod";
import { InputFile } from "../formats/input-file.js";
import type { FieldNotes } from "./fields.js";

/** A file as JSON carries it. The library also takes an `InputFile`, and the service an `{href}`. */
export type FileValue = InputFile | { name?: string; text: string } | { name?: string; base64: string };

const inline = z.strictObject({
  name: z.string().max(255).optional(),
  text: z.string().optional(),
  base64: z.string().optional(),
});

/** A file input. Readers tell formats by content, so the name is optional. */
export function inputFile(notes: FieldNotes): z.ZodType<InputFile, FileValue> {
  return z
    .custom<FileValue>()
    .transform((value, context) => {
      if (value instanceof InputFile) return value;
      const { name = notes.title.toLowerCase(), text, base64 } = inline.safeParse(value).data ?? {};
      if (text !== undefined && base64 === undefined) return InputFile.fromBytes(name, Buffer.from(text));
      if (base64 !== undefined && text === undefined && !/[^\w+/=\s-]/.test(base64)) {
        return InputFile.fromBytes(name, Buffer.from(base64, "base64"));
      }
      context.addIssue({ code: "custom", message: 'must be a file: {"text": …}, {"base64": …} or {"href": …}' });
      return z.NEVER;
    })
    .meta({ ...notes, kind: "file" });
}
