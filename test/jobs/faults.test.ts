import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { fromArrayBuffer } from "geotiff";
import { SUMMIT, VALLEY } from "../../service/processes/examples.js";
import { packageFile } from "../../src/package-file.js";
import { output, tryRidgecast, writeFiles } from "../support/command.js";
import { needs } from "../support/needs.js";
import { assertNear, seededRandom } from "../support/numbers.js";
import { longCoverage, smallCoverage } from "../support/requests.js";
import { scratchFolder } from "../support/scratch.js";
import { startService, until } from "../support/servers.js";

const digest = (bytes: Buffer) => createHash("sha256").update(bytes).digest("hex");
const proc = (pid: number | string, name: string) => readFileSync(`/proc/${pid}/${name}`, "utf8");
const childrenOf = (pid: number) => proc(pid, `task/${pid}/children`).split(" ").filter(Boolean);

function startOnSmallDisk() {
  const data = scratchFolder();
  const wrapper = ["unshare", "-rm", "sh", "-c", `mount -t tmpfs -o size=2500k none ${data} && exec "$@"`, "sh"];
  return startService([], { data, wrapper });
}

describe("faults", needs("linux"), () => {
  it("50 kills at random moments lose no accepted job, and serve no partial file", async (t) => {
    const [random, data] = [seededRandom(9), scratchFolder()];
    const accepted = new Map<string, number>();
    const served: [heightM: number, digest: string][] = [];
    for (let kill = 0; kill < 50; kill++) {
      const service = await startService(["--max-queue", "8"], { data });
      async function load() {
        const heightM = 10 + Math.floor(6 * random());
        const response = await service.execute(
          "area-coverage",
          { inputs: smallCoverage(heightM) },
          { Prefer: "respond-async", "Cache-Control": "no-cache" },
        );
        if (response.status === 201) accepted.set((await response.json()).jobID, heightM);
        const [id, itsHeightM] = [...accepted][Math.floor(random() * accepted.size)];
        const file = await service.get(`/jobs/${id}/results/raster.tif`);
        if (file.ok) served.push([itsHeightM, digest(Buffer.from(await file.arrayBuffer()))]);
        await sleep(30);
        await load();
      }
      const clients = [load(), load()].map((client) => client.catch(() => {}));
      await sleep(100 + 900 * random());
      await service.stop();
      await Promise.all(clients);
    }
    const [service, clean] = [await startService([], { data }), await startService()];
    const expected = new Map();
    for (const heightM of new Set(accepted.values()))
      expected.set(
        heightM,
        digest(await clean.bytes((await clean.run("area-coverage", smallCoverage(heightM))).href("raster.tif"))),
      );
    const servedBetween = served.length;
    for (const [id, heightM] of accepted)
      served.push([heightM, digest(await service.bytes((await service.result(id)).href("raster.tif")))]);
    for (const [heightM, found] of served) assert.equal(found, expected.get(heightM));
    assert.ok(accepted.size >= 8);
    t.diagnostic(`${accepted.size} jobs accepted, and ${servedBetween} files served between kills`);
  });

  it("a full disk gives a 507, spoils nothing, and passes when there is room", needs("mounts"), async () => {
    const service = await startOnSmallDisk();
    const kept = [];
    const run = (heightM: number) =>
      service.execute("area-coverage", { inputs: smallCoverage(heightM, { radiusKm: 12 }), outputs: { raster: {} } });
    let response = await run(10);
    for (; response.ok; response = await run(10 + kept.length))
      kept.push([
        /<(.*)>/.exec(response.headers.get("link") ?? "")?.[1],
        digest(Buffer.from(await response.arrayBuffer())),
      ]);
    assert.deepEqual([response.status, kept.length > 2], [507, true]);
    for (const [url, expected] of kept) {
      assert.equal(digest(await service.bytes(`${url}/results/raster.tif`)), expected);
      assert.equal((await service.get(url, { method: "DELETE" })).status, 200);
    }
    assert.equal((await run(99)).status, 200);
  });

  it("a disk too full to record a job's end gives its waiting caller a 507", needs("mounts"), async () => {
    const service = await startOnSmallDisk();
    const filler = `/proc/${service.pid}/root${service.data}/filler`;
    const answer = service.execute("area-coverage", { inputs: longCoverage(8) }, {}, AbortSignal.timeout(120_000));
    await until(async () => (await service.json("/jobs?status=running")).jobs.length === 1);
    assert.throws(() => writeFileSync(filler, Buffer.alloc(3e6)), { code: "ENOSPC" });
    assert.equal((await answer).status, 507);
    rmSync(filler);
    await service.run("area-coverage", smallCoverage());
  });

  it("a thread that crashes in a sweep costs its job nothing", async () => {
    const folder = scratchFolder();
    const crashOnce = `const { isMainThread, parentPort } = require("node:worker_threads");
const fs = require("node:fs");
if (!isMainThread && fs.existsSync(__dirname + "/armed")) parentPort.once("message", () => { fs.rmSync(__dirname + "/armed"); throw new Error("crash"); });`;
    writeFiles(folder, { "crash.cjs": crashOnce, armed: "" });
    // Threads take no flags from their parent, but they do read NODE_OPTIONS.
    const service = await startService(["--threads", "2"], {
      env: { NODE_OPTIONS: `--require ${join(folder, "crash.cjs")}` },
    });
    const clean = await startService();
    const [own, expected] = await Promise.all(
      [service, clean].map(async (one) =>
        one.bytes((await one.run("area-coverage", smallCoverage())).href("raster.tif")),
      ),
    );
    assert.ok(own.equals(expected));
    assert.match(service.log(), /A thread of the sweep stopped/);
  });

  it("a runner that is killed is replaced", async () => {
    const service = await startService(["--echo"]);
    const id = await service.submit("echo", { text: "a", pause: 2 });
    await until(async () => (await service.json(`/jobs/${id}`)).progress > 0);
    for (const pid of childrenOf(service.pid)) process.kill(Number(pid), "SIGKILL");
    await service.result(id);
  });

  it("a client that hangs up leaves no job behind", async () => {
    const service = await startService();
    const controller = new AbortController();
    const answer = service
      .execute("area-coverage", { inputs: longCoverage(1000) }, {}, controller.signal)
      .catch(() => {});
    await until(async () => (await service.json("/jobs?status=running")).jobs.length === 1);
    controller.abort();
    await answer;
    await until(
      async () => (await service.json("/jobs")).jobs.length + readdirSync(join(service.data, "jobs")).length === 0,
    );
    await service.run("area-coverage", smallCoverage());
  });

  it("large answers arrive whole beside one that stalls, and leave no file open once it hangs up", async () => {
    const service = await startService();
    const jobs = [20, 60].map((heightM) => smallCoverage(heightM, { radiusKm: 13, resolutionArcsec: 0.25 }));
    const answer = (inputs: object, signal?: AbortSignal) =>
      service.execute("area-coverage", { inputs, outputs: { raster: {} } }, {}, signal);
    const openRasters = async () =>
      (await output("ls", ["-l", `/proc/${service.pid}/fd`])).split("raster.tif").length - 1;
    const controller = new AbortController();
    const stalled = await answer(jobs[0], controller.signal);
    const bodies = await Promise.all(
      jobs.map(async (inputs) => Buffer.from(await (await answer(inputs)).arrayBuffer())),
    );
    for (const [i, inputs] of jobs.entries())
      assert.equal(
        digest(bodies[i]),
        digest(await service.bytes((await service.run("area-coverage", inputs)).href("raster.tif"))),
      );
    assert.equal(Number(stalled.headers.get("Content-Length")), bodies[0].length);
    controller.abort();
    await until(async () => (await openRasters()) === 0);
    assert.doesNotMatch(service.log(), /failed|garbage/);
  });

  it("500 mixed requests from 50 clients get no 5xx, and leave memory flat", async (t) => {
    const service = await startService(["--max-queue", "20", "--tile-cache-mb", "1"]);
    const random = seededRandom(5);
    const { jobID, tilesUrl } = await service.run("area-coverage", smallCoverage(20, { radiusKm: 12 }));
    const pick = (count: number) => Math.floor(count * random());
    const KINDS = [
      () => service.execute("area-coverage", { inputs: smallCoverage(5 + 50 * random()), outputs: { raster: {} } }),
      () => service.execute("area-coverage", { inputs: smallCoverage(5 + 50 * random()) }, { Prefer: "respond-async" }),
      () =>
        service.execute("point-to-point", {
          inputs: { transmitter: SUMMIT, receiver: { ...VALLEY, heightM: 1 + pick(99) } },
          outputs: { report: {} },
        }),
      () => service.execute("area-coverage", { inputs: smallCoverage(-1) }),
      () =>
        service.get(
          `${tilesUrl}/13/${2176 + pick(5)}/${3198 + pick(5)}.${["png", "webp"][pick(2)]}?threshold=${120 + pick(40)}`,
        ),
      () => service.get(`/tiles/terrain/12/${1088 + pick(3)}/${1599 + pick(3)}.png`),
      () => service.get(`/jobs/${jobID}`),
      () => service.get("/jobs?limit=20"),
      () => service.get("/processes/none"),
    ];
    const statuses = {};
    const residentMb = [];
    for (let round = 0; round < 4; round++) {
      await Promise.all(
        Array.from({ length: 50 }, async () => {
          for (let i = 0; i < 10; i++) {
            const response = await KINDS[pick(KINDS.length)]();
            await response.arrayBuffer();
            statuses[response.status] = 1 + (statuses[response.status] ?? 0);
          }
        }),
      );
      await until(async () => (await service.json("/jobs?status=accepted,running")).jobs.length === 0);
      residentMb.push(
        Math.round(
          [service.pid, ...childrenOf(service.pid)].reduce(
            (sum, pid) => sum + Number(/VmRSS:\s+(\d+)/.exec(proc(pid, "status"))?.[1]),
            0,
          ) / 1000,
        ),
      );
    }
    t.diagnostic(`${JSON.stringify(statuses)}; all processes after each 500: ${residentMb.join(", ")} MB`);
    assert.deepEqual(
      Object.keys(statuses).filter((status) => !["200", "201", "400", "404", "429"].includes(status)),
      [],
    );
    // The first rounds start the runners, and fill the caches.
    assert.ok(residentMb[3] < 1.2 * residentMb[1], String(residentMb));
  });
});

describe("a data folder of format version 1", () => {
  function copied() {
    const data = scratchFolder();
    cpSync(packageFile("test", "fixtures", "data-v1"), data, { recursive: true });
    return data;
  }

  it("opens whole: results, tiles, uploads, a failure, and a job that was cut off", async () => {
    const service = await startService(["--echo", "--max-age-hours", "1000000"], { data: copied() });
    const [cutOff, failed, link, coverage] = (await service.json("/jobs")).jobs;
    assert.equal(String(await service.bytes((await service.result(cutOff.jobID)).href("text.txt"))), "cut off");
    assert.match(failed.message, /no terrain/);
    for (const job of [link, coverage])
      for (const { href, rel } of (await service.result(job.jobID)).links)
        if (rel === "enclosure") await service.bytes(href);
    const { href, tilesUrl } = await service.result(coverage.jobID);
    assert.equal(
      (
        await (await fromArrayBuffer(new Uint8Array(await service.bytes(href("raster.tif"))).buffer)).getImage()
      ).getSamplesPerPixel(),
      1,
    );
    // Free space on 868 MHz over 0.466 km, less the 6 dB of the uploaded pattern.
    assertNear((await service.json(`${tilesUrl}/point?lat=36.62917&lon=-84.175`)).value, 84.55 + 6.02, 0.15);
  });

  it("is left alone by a Ridgecast that is too old for it", async () => {
    const data = copied();
    writeFileSync(join(data, "format.json"), '{"formatVersion": 2}');
    const { code, stderr } = await tryRidgecast(["serve", "--port", "0", "--data", data]);
    assert.deepEqual([code, /format version 2.*Upgrade/.test(stderr)], [2, true]);
  });
});
