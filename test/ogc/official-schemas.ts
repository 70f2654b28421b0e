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
for (const name of names) ajv.addSchema(parse(readFileSync(`${folder}/${name}`, "utf8")), name);

export const hasOfficialSchemas = names.length > 0;

export function conforming<T>(schema: string, document: T): T {
  if (hasOfficialSchemas)
    assert.ok(ajv.validate(`${schema}.yaml`, document), `${schema}: ${ajv.errorsText().slice(0, 1500)}`);
  return document;
}
