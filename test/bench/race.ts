import { Agent, get } from "node:http";
import { quantile } from "../support/numbers.js";

export const ROUNDS = Number(process.env.ROUNDS ?? 5);

export async function timed(work: () => Promise<unknown>) {
  const startMs = performance.now();
  await work();
  return performance.now() - startMs;
}

/** The median of what each runner measures, taken in turns. */
export async function race<Name extends string>(runners: Record<Name, () => Promise<number>>, rounds = ROUNDS) {
  const names = Object.keys(runners) as Name[];
  const samples = names.map(() => [] as number[]);
  for (let round = 0; round < rounds; round++)
    for (const [i, name] of names.entries()) samples[i].push(await runners[name]());
  return Object.fromEntries(names.map((name, i) => [name, quantile(samples[i], 0.5)])) as Record<Name, number>;
}

const shown = (ms: number) => (ms >= 1000 ? `${(ms / 1000).toFixed(2)} s` : `${ms.toPrecision(3)} ms`);

export function printRatio(work: string, ownMs: number, peer: string, peerMs: number, target?: number) {
  const ratio = peerMs / ownMs;
  const verdict = target === undefined ? "" : `${target}×${ratio >= target ? "" : " (missed)"}`;
  console.log(
    `| ${work} | ${shown(ownMs)} | ${peer} | ${shown(peerMs)} | ${ratio.toFixed(ratio < 5 ? 2 : 1)}× | ${verdict} |`,
  );
}

/** Over six connections, as a browser does. */
export async function fetchAll(urls: string[]) {
  const agent = new Agent({ keepAlive: true });
  const queue = urls.values();
  const one = (url: string) =>
    new Promise((resolve, reject) =>
      get(url, { agent }, (response) =>
        response.statusCode === 200 ? response.resume().on("end", resolve) : reject(new Error(url)),
      ).on("error", reject),
    );
  await Promise.all(
    Array.from({ length: 6 }, async () => {
      for (const url of queue) await one(url);
    }),
  );
  agent.destroy();
}
