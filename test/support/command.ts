import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../../src/package-file.js";
import { scratchFolder } from "./scratch.js";

export const RIDGECAST = packageFile("bin", "ridgecast.js");

interface Options {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

export function attempt(command: string, args: string[], { cwd, env }: Options = {}) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((resolve) => {
    const options = { cwd, env: { ...process.env, ...env }, maxBuffer: 1e9, timeout: 400_000 };
    execFile(command, args, options, (error, stdout, stderr) =>
      resolve({ code: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ).stdin?.end();
  });
}

/** What a command prints, which must succeed. */
export async function output(command: string, args: string[], options?: Options) {
  const { code, stdout, stderr } = await attempt(command, args, options);
  assert.equal(code, 0, `${command} ${args.join(" ").slice(0, 300)}\n${stdout.slice(-3000)}${stderr.slice(-5000)}`);
  return stdout;
}

export const tryRidgecast = (args: string[], options?: Options) =>
  attempt(process.execPath, [RIDGECAST, ...args], options);
export const ridgecast = (args: string[], options?: Options) => output(process.execPath, [RIDGECAST, ...args], options);

export function writeFiles(folder: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** `ridgecast run`, with ways to read what it wrote. */
export async function runProcess(id: string, inputs: object, outputs: object = {}, flags: string[] = []) {
  const cwd = writeFiles(scratchFolder(), { "request.json": JSON.stringify({ inputs, outputs }) });
  const summary = JSON.parse(await ridgecast(["run", id, "request.json", ...flags], { cwd }));
  const path = (name: string) => join(cwd, name);
  const text = (name: string) => readFileSync(path(name), "utf8");
  return { summary, path, text, features: (name: string) => JSON.parse(text(name)).features };
}
