import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, it } from "node:test";
import { type Browser, chromium, type Page } from "playwright-core";
import sharp from "sharp";
import { SUMMIT } from "../../service/processes/examples.js";
import { output } from "../support/command.js";
import { needs } from "../support/needs.js";
import { scratchFolder } from "../support/scratch.js";
import { type Service, startService, until } from "../support/servers.js";

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--use-angle=swiftshader",
  "--enable-unsafe-swiftshader",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

describe("the web map", needs("chromium"), () => {
  let browser: Browser;
  let service: Service;
  before(async () => {
    service = await startService();
    browser = await chromium.launch({ executablePath: (await output("which", ["chromium"])).trim(), args: FLAGS });
  });
  after(() => browser?.close());

  /** Fails the test on a script's error, and on any request to another server. */
  async function open(t, url: string, viewport = { width: 1280, height: 900 }) {
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(90_000);
    const [faults, posts] = [[] as string[], [] as Record<string, unknown>[]];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => {
      if (!request.url().includes(new URL(url).origin) && !/^(data|blob):/.test(request.url()))
        faults.push(request.url());
      if (request.method() === "POST") posts.push(request.postDataJSON().inputs);
    });
    t.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(url);
    return Object.assign(page, { posts });
  }
  const settled = (page: Page) =>
    until(
      async () => (await page.isDisabled("#cancel")) && /^[\d.]+ km²/.test((await page.textContent("#covered")) ?? ""),
    );
  async function type(page: Page, name: string, text: string) {
    await page.fill(`[name="${name}"]`, text);
    await page.keyboard.press("Tab");
  }
  async function colouredPixels(page: Page) {
    const pixels = await sharp(await page.screenshot({ clip: { x: 500, y: 100, width: 560, height: 700 } }))
      .removeAlpha()
      .raw()
      .toBuffer();
    let count = 0;
    for (let i = 0; i < pixels.length; i += 3) if (pixels[i + 2] - pixels[i] > 30) count++;
    return count;
  }
  /** RIDGECAST_SCREENSHOTS names a folder for the manual's pictures. */
  const picture = (page: Page, name: string) =>
    process.env.RIDGECAST_SCREENSHOTS && page.screenshot({ path: join(process.env.RIDGECAST_SCREENSHOTS, name) });
  const demoJob = (on = service) =>
    on.run("area-coverage", { transmitters: [SUMMIT], radiusKm: 12, quantity: "received-power", threshold: -130 });

  it("reopens a job, reads values, recolours without a run, shares and downloads", async (t) => {
    const job = await demoJob();
    const page = await open(t, `${service.url}/#job=${job.jobID}`);
    await settled(page);
    const { coveredAreaKm2 } = await service.json(job.href("summary.json"));
    assert.ok((await page.textContent("#covered"))?.startsWith(`${coveredAreaKm2.toFixed(1)} km² covered at -130 dBm`));
    assert.match(await page.innerText("#legend"), /Received power \(dBm\)/);
    await until(async () => (await page.locator('[name="transmitters[0].powerW"]').inputValue()) === "0.5");
    await until(async () => (await colouredPixels(page)) > 50_000);

    await page.mouse.move(900, 400);
    const [, lat, lon, value] = await until(async () => /(.*), (.*): (.*) dBm/.exec(await page.innerText("#readout")));
    assert.equal(value, (await service.json(`${job.tilesUrl}/point?lat=${lat}&lon=${lon}`)).value.toFixed(1));

    await page.click("text=Colours");
    await page.selectOption('[name="palette"]', "grey");
    await until(async () => (await colouredPixels(page)) < 500);
    assert.deepEqual(page.posts, []);

    await page.click("text=Download and share");
    await page.click("#copy-tiles");
    assert.equal(await page.inputValue("#copied"), `${job.tilesUrl}/{z}/{x}/{y}.png?palette=grey`);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("text=raster.tif")]);
    const raster = await service.bytes(job.href("raster.tif"));
    assert.deepEqual(readFileSync(await download.path()), raster);
    await page.click("#copy-curl");
    const cwd = scratchFolder();
    await output("sh", ["-c", await page.inputValue("#copied")], { cwd, env: { no_proxy: "*" } });
    assert.deepEqual(readFileSync(join(cwd, "coverage.tif")), raster);

    // The link gives the same view even when the job has gone.
    await page.click("#copy-view");
    const shared = await page.inputValue("#copied");
    await service.get(`/jobs/${job.jobID}`, { method: "DELETE" });
    const other = await open(t, shared);
    await settled(other);
    assert.equal(await other.textContent("#covered"), await page.textContent("#covered"));
    assert.equal(await other.inputValue('[name="palette"]'), "grey");
  });

  it("draws drafts while a mast is dragged, and leaves only the last job", async (t) => {
    const own = await startService();
    const page = await open(t, `${own.url}/`);
    await page.waitForSelector('[name="preset"]');
    await page.mouse.click(760, 520);
    await settled(page);
    await page.mouse.move(760, 520);
    await page.mouse.down();
    const drafts = new Set();
    for (let step = 1; drafts.size < 3; step++) {
      await page.mouse.move(760 + (step % 40) * 5, 520 - (step % 7));
      const text = await page.innerText("#covered");
      if (text.startsWith("Draft")) drafts.add(text);
      assert.ok(step < 5000);
    }
    await page.mouse.up();
    await settled(page);
    assert.match(await page.innerText("#covered"), /Cells of 3″/);
    assert.ok(page.posts.some(({ resolutionArcsec }) => Number(resolutionArcsec) > 3));
    const [job] = await until(async () => {
      const { jobs } = await own.json("/jobs");
      return jobs.length === 1 && jobs;
    });
    const { transmitters, resolutionArcsec } = await own.json(`/jobs/${job.jobID}/inputs`);
    assert.deepEqual(
      [transmitters[0].lon, resolutionArcsec],
      [Number(await page.inputValue('[name="transmitters[0].lon"]')), undefined],
    );

    await page.getByLabel("Height above ground (m), slider").press("End");
    await settled(page);
    assert.equal(page.posts.at(-1)?.transmitters[0].heightM, 300);
  });

  it("shows a link's budget, the best server and the links among the sites", async (t) => {
    const page = await open(t, `${service.url}/#job=${(await demoJob()).jobID}`);
    await page.waitForSelector(".marker");
    await page.check("#places-receiver");
    await page.mouse.click(1080, 250);
    await page.waitForSelector("#link img");
    const link = await service.json((await service.run("point-to-point", page.posts[0])).href("summary.json"));
    assert.ok((await page.innerText("#link")).includes(`Received power\t${link.receivedPowerDbm.toFixed(1)} dBm`));
    await until(() => page.locator("#link img").evaluate((image: HTMLImageElement) => image.naturalWidth > 0));
    await page.locator("#link table").scrollIntoViewIfNeeded();
    await picture(page, "web-map.png");

    await page.check("#places-transmitter");
    await page.mouse.click(1130, 330);
    await type(page, "transmitters[1].name", "<b>Barn</b>");
    await page.mouse.click(700, 180);
    await page.selectOption('[name="show"]', "best-server");
    await page.check('[name="showsLinks"]');
    await until(async () => /Best server\s+Summit\s+<b>Barn<\/b>\s+Site 3/.test(await page.innerText("#legend")));
    await page.waitForSelector("#matrix table");
    assert.match(await page.innerText("#matrix"), /Summit – <b>Barn<\/b>\t[\d.]+ km\t-?[\d.]+ dB\t(usable|fails)/);
    await settled(page);
    await picture(page, "web-map-network.png");
  });

  it("works by keyboard on a phone's width, with errors beside the field, and cancels", async (t) => {
    const own = await startService();
    const page = await open(t, `${own.url}/`, { width: 375, height: 700 });
    await page.waitForSelector('[name="preset"]');
    await page.press("#add", "Enter");
    await settled(page);
    const before = Number(await page.inputValue('[name="transmitters[0].lat"]'));
    await page.press(".marker", "ArrowUp");
    assert.ok(Number(await page.inputValue('[name="transmitters[0].lat"]')) > before);
    await settled(page);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 375);
    await picture(page, "web-map-phone.png");

    await type(page, "transmitters[0].frequencyMHz", "5");
    assert.match(
      await page.innerText('[name="transmitters[0].frequencyMHz"][aria-invalid] ~ .error'),
      /from 20 to 20000 MHz/,
    );
    assert.ok(await page.isHidden("#legend"));
    await page.uncheck('[name="isLive"]');
    await page.selectOption('[name="preset"]', "vhf");
    assert.equal(await page.inputValue('[name="transmitters[0].frequencyMHz"]'), "146");
    await type(page, "radiusKm", "300");
    await page.press("#run", "Enter");
    await page.click("#cancel");
    await until(async () => (await own.json("/jobs")).jobs.length === 0);
  });

  it("asks for a key, and lists that key's earlier jobs", async (t) => {
    const own = await startService(["--api-key", "first-key"]);
    const page = await open(t, `${own.url}/`);
    await page.fill("#key", "first-key");
    await page.press("#key", "Enter");
    await page.waitForSelector('[name="preset"]');
    await page.uncheck('[name="isLive"]');
    await page.click("#add");
    await page.click("#run");
    await settled(page);
    const covered = await page.textContent("#covered");
    await page.goto(`${own.url}/`);
    await page.waitForSelector('[name="preset"]');
    await page.click("text=Earlier jobs");
    await page.click("#jobs button");
    await settled(page);
    assert.equal(await page.textContent("#covered"), covered);
  });
});
