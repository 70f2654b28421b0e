import { writeFile } from "node:fs/promises";
import { PLUGIN_ZIP, pluginZip } from "../web/plugin-package.js";
import { parseFlags } from "./flags.js";

const USAGE = {
  usage: "plugin",
  description: `Writes the QGIS plugin to ${PLUGIN_ZIP}, as the service hands it out.`,
  flags: { url: { value: "URL", help: "The service that the plugin comes set to" } },
} as const;

export async function main(args: string[]): Promise<void> {
  await writeFile(PLUGIN_ZIP, await pluginZip(parseFlags(args, USAGE).flags.url));
  console.log(PLUGIN_ZIP);
}
