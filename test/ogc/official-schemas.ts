// Validates against the OGC's own schemas, where they lie beside the checkout.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import { parse } from "yaml";
import { sharedFile } from "../support/needs.js";

const folder = sharedFile("ogc", "schemas-1.0", "schemas");
const ajv = addFormats(new Ajv({ strict: false, logger: false }));
const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".yaml")) : [];
/** Their alternatives overlap (number and integer, text and base64), so that by the letter no such value is valid. */
const OVERLAPPING = ["inputValueNoObject.yaml", "execute.yaml"];
for (const name of names) {
  const text = readFileSync(`${folder}/${name}`, "utf8");
  ajv.addSchema(parse(OVERLAPPING.includes(name) ? text.replaceAll("oneOf", "anyOf") : text), name);
}

const hasOfficialSchemas = names.length > 0;

export function conforming<T>(schema: string, document: T): T {
  if (hasOfficialSchemas)
    assert.ok(ajv.validate(`${schema}.yaml`, document), `${schema}: ${ajv.errorsText().slice(0, 1500)}`);
  return document;
}
