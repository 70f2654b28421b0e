import * as z from "zod";
import { InputFile } from "../formats/input-file.js";
import type { FieldNotes } from "./fields.js";
import { type FileValue, inputFile } from "./file.js";

const MAX_LAYERS = 20;

const LAYER_MEDIA_TYPES = [
  "application/geo+json",
  "text/csv",
  "text/plain",
  "application/zip",
  "application/geopackage+sqlite3",
  "application/vnd.google-earth.kml+xml",
  "application/vnd.google-earth.kmz",
];

const choiceFields = {
  labelField: z
    .string()
    .max(255)
    .meta({ title: "Label field", description: "Unless given, a field with a name such as name or label." })
    .optional(),
  layer: z
    .string()
    .max(255)
    .meta({ title: "Layer", description: "One of the file's layers. All unless given.", advanced: true })
    .optional(),
  crs: z
    .string()
    .regex(/^EPSG:\d{4,6}$/i, 'must be an EPSG code, such as "EPSG:32611"')
    .meta({ title: "Coordinate system", description: "In place of the file's own, as EPSG:32611.", advanced: true })
    .optional(),
};

/** A vector file, and what to take from it. */
export type LayerSource = z.output<z.ZodObject<typeof choiceFields>> & { file: InputFile };

type LayerFile = FileValue | { type: string };
export type LayerValue = LayerFile | (Omit<LayerSource, "file"> & { file: LayerFile });

const has = (value: unknown, key: string): boolean => typeof value === "object" && value !== null && key in value;

/** One layer or a list of them. Each is a file, GeoJSON itself, or `{file, labelField, layer, crs}`. */
export function layersSchema(notes: FieldNotes): z.ZodType<LayerSource[], LayerValue | LayerValue[]> {
  const fileNotes = { ...notes, mediaTypes: LAYER_MEDIA_TYPES };
  const asFile = (value: unknown): unknown =>
    has(value, "type") ? InputFile.fromBytes(notes.title.toLowerCase(), Buffer.from(JSON.stringify(value))) : value;
  const file = z.preprocess(asFile, inputFile(fileNotes)).meta({ ...fileNotes, kind: "file" });
  const layer = z.union([z.strictObject({ file, ...choiceFields }), file], {
    error: 'must be GeoJSON, a file such as {"text": …}, or {"file": …, "labelField": …}',
  });
  return z
    .union([layer, z.array(layer).max(MAX_LAYERS)], { error: "must be a layer, or a list of at most 20" })
    .transform((given) => [given].flat().map((item) => (item instanceof InputFile ? { file: item } : item)))
    .meta({ ...notes }) as z.ZodType as z.ZodType<LayerSource[], LayerValue | LayerValue[]>;
}
