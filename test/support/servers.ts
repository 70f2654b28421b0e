// The loopback servers that tests start: the service, its workers, Redis, and mocks.
import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { RIDGECAST } from "./command.js";
import { scratchFolder } from "./scratch.js";

const children = new Set<ChildProcess>();
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
});

/** The first truthy answer. The limit only ends a test that would hang. */
export async function until<T>(ask: () => T | Promise<T>, what = String(ask)) {
  for (const endMs = Date.now() + 120_000; Date.now() < endMs; await sleep(20)) {
    const answer = await ask();
    if (answer) return answer;
  }
  assert.fail(`Never happened: ${what}`);
}

/** It does not keep the test's process alive, and ends with it. */
export async function startProgram([command, ...args]: string[], ready: RegExp, env = {}) {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  children.add(child);
  let log = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (chunk) => {
      log += chunk;
    });
    (stream as unknown as ChildProcess).unref();
  }
  child.unref();
  const hasEnded = () => child.exitCode !== null || child.signalCode !== null;
  await until(() => ready.test(log) || (hasEnded() && assert.fail(`${command} ended: ${log}`)));
  async function stop(signal: NodeJS.Signals = "SIGKILL") {
    child.kill(signal);
    await until(hasEnded);
    return child.exitCode;
  }
  return { pid: child.pid as number, log: () => log, stop };
}

export function client(url: string, headers: Record<string, string> = {}) {
  const get = (path: string, init: RequestInit = {}) =>
    fetch(path.startsWith("/") ? url + path : path, { ...init, headers: { ...headers, ...init.headers } });
  async function checked(answer: Promise<Response>) {
    const response = await answer;
    if (!response.ok) assert.fail(`${response.url}: ${response.status} ${await response.text()}`);
    return response;
  }
  const json = async (path: string) => (await checked(get(path))).json();
  const bytes = async (path: string) => Buffer.from(await (await checked(get(path))).arrayBuffer());
  const execute = (id: string, body: object, more = {}, signal?: AbortSignal) =>
    get(`/processes/${id}/execution`, {
      method: "POST",
      body: JSON.stringify(body),
      headers: { "Content-Type": "application/json", ...more },
      signal,
    });
  const submit = async (id: string, inputs: object, body = {}, more = {}): Promise<string> =>
    (
      await (
        await checked(execute(id, { inputs, outputs: { summary: {} }, ...body }, { Prefer: "respond-async", ...more }))
      ).json()
    ).jobID;
  const reaches = (jobId: string, status: RegExp) =>
    until(async () => {
      const job = await json(`/jobs/${jobId}`);
      return status.test(job.status) && job;
    }, `job ${jobId} is ${status}`);
  async function result(jobId: string) {
    const job = await reaches(jobId, /successful|failed/);
    assert.equal(job.status, "successful", job.message);
    const href = (name: string): string => job.links.find(({ title }) => title === name)?.href;
    return { ...job, href, tilesUrl: href("tiles.json")?.replace("/tilejson.json", "") };
  }
  const run = async (id: string, inputs: object) => result(await submit(id, inputs));
  return { url, get, json, bytes, execute, submit, reaches, result, run };
}

export async function startService(
  flags: string[] = [],
  { data = scratchFolder(), env = {}, wrapper = [] as string[], command = RIDGECAST } = {},
) {
  const ready = /Ridgecast is at (\S+)\/\n/;
  const program = await startProgram(
    [...wrapper, process.execPath, command, "serve", "--port", "0", "--data", data, ...flags],
    ready,
    env,
  );
  return { ...program, ...client(ready.exec(program.log())?.[1] as string), data };
}

export type Service = Awaited<ReturnType<typeof startService>>;

export const startWorker = (flags: string[]) =>
  startProgram([process.execPath, RIDGECAST, "worker", ...flags], /Waiting for jobs/);

export async function startMock(listener: RequestListener, host = "127.0.0.1") {
  const server = createServer(listener).on("connection", (socket) => socket.unref());
  await once(server.listen(0, host).unref(), "listening");
  const { port } = server.address() as AddressInfo;
  return { server, port, host: `${host}:${port}`, url: `http://${host}:${port}` };
}

/** A port that was free a moment ago. */
export async function freePort() {
  const { server, port } = await startMock(() => {});
  await once(server.close(), "close");
  return port;
}

/** It saves nothing, so a restart loses all its data. */
export async function startRedis(givenPort?: number) {
  const port = givenPort ?? (await freePort());
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", "", "--dir", scratchFolder()];
  return {
    ...(await startProgram(["redis-server", ...args], /Ready to accept/)),
    port,
    url: `redis://127.0.0.1:${port}`,
  };
}
