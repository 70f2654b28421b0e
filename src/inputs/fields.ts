// Building blocks of the input schemas. Their metadata feeds process descriptions, forms and the manual.
import * as z from "zod";

/** Metadata that Ridgecast adds to zod's `title` and `description`. */
export interface FieldNotes {
  title: string;
  description?: string;
  unit?: string;
  /** Forms put the field out of the way. */
  advanced?: boolean;
  /** `file`: see `inputFile`. `site`: a GeoJSON Point feature may stand for the object. */
  kind?: "file" | "site";
  mediaTypes?: string[];
}

/** A number within limits, ends included. Its error states both limits and the unit. */
export function numberIn(min: number, max: number, notes: FieldNotes): z.ZodNumber {
  const allowed = `from ${min} to ${max}${notes.unit ? ` ${notes.unit}` : ""}`;
  const error = ({ input }: { input?: unknown }): string =>
    input === undefined ? `is required: a number ${allowed}` : `must be a number ${allowed}, not ${quote(input)}`;
  return z
    .number({ error })
    .min(min, { error })
    .max(max, { error })
    .meta({ ...notes });
}

/** A value as a message shows it: short, and with its quotes if it is text. */
export function quote(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  const text = typeof value === "string" ? JSON.stringify(value) : String(value);
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}
