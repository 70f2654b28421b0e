// What an input schema accepts at a place in a request, so that envelopes can be opened before validation.
import * as z from "zod";
import type { FieldNotes } from "../../src/inputs/fields.js";

type Schema = z.core.$ZodType;

/** Every schema that applies to one place: the alternatives, and the wrappers around them. */
export type Place = Schema[];

function inner(schema: Schema): Schema[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === "pipe") return [def.in, def.out];
  if (def.type === "union") return [...def.options];
  if (def.type === "lazy") return [def.getter()];
  return "innerType" in def ? [def.innerType] : [];
}

export const placeOf = (schemas: Schema[]): Place => schemas.flatMap((schema) => [schema, ...placeOf(inner(schema))]);

export const hasType = (place: Place, type: Schema["_zod"]["def"]["type"]): boolean =>
  place.some((schema) => schema._zod.def.type === type);

export const hasKind = (place: Place, kind: FieldNotes["kind"]): boolean =>
  place.some((schema) => z.globalRegistry.get(schema)?.kind === kind);

export const itemPlace = (place: Place): Place =>
  placeOf(place.flatMap((schema) => (schema instanceof z.ZodArray ? [schema.element] : [])));

export const propertyPlace = (place: Place, key: string): Place =>
  placeOf(
    place.flatMap((schema) =>
      schema instanceof z.ZodObject && Object.hasOwn(schema.shape, key) ? [schema.shape[key]] : [],
    ),
  );
