import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { AnalysisContext } from "../../src/analysis/context.js";
import type { InputFile } from "../../src/formats/input-file.js";
import { withUpload } from "../../src/terrain/open.js";
import type { ProcessDefinition, RunContext } from "../processes/definition.js";
import { type Inputs, type Result, SUMMARY_FILE, summaryText } from "./outputs.js";

/** Runs `use` with the request's own terrain, if it has one, over the context's. */
export function withRequestTerrain<Context extends AnalysisContext, T>(
  inputs: Inputs,
  context: Context,
  use: (context: Context) => Promise<T>,
): Promise<T> {
  return withUpload(context.terrain, inputs.terrain as InputFile | undefined, (terrain) =>
    use({ ...context, terrain }),
  );
}

/** Runs a process into the context's folder. */
export async function compute(definition: ProcessDefinition, inputs: Inputs, context: RunContext): Promise<Result> {
  const summary = await definition.run(inputs, context);
  await writeFile(join(context.folder, SUMMARY_FILE), summaryText(summary));
  return { ...context, inputs, summary };
}
