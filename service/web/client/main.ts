// Starts the page, and ties its controls to the planner.
import { curlCommand, getJson, keep, Refusal, storeKey } from "./api.js";
import { byId } from "./dom.js";
import { listJobs } from "./earlier-jobs.js";
import { MapView, type Place, placeOf, type TileJson } from "./map-view.js";
import { Planner, reportFault } from "./planner.js";
import { readView } from "./view-url.js";

/** One request at a time, for the latest place. */
function readout(planner: Planner): (place: Place) => Promise<void> {
  let latest: Place | undefined;
  return async (place) => {
    const isBusy = latest !== undefined;
    latest = place;
    if (isBusy) return;
    for (let asked: Place | undefined; asked !== latest; ) {
      asked = latest;
      const value = await planner.result.valueAt(asked).catch(() => "");
      byId("readout").textContent = `${asked.lat.toFixed(5)}, ${asked.lon.toFixed(5)}${value && `: ${value}`}`;
    }
    latest = undefined;
  };
}

function wireSharing(planner: Planner): void {
  const { result } = planner;
  const texts = {
    "copy-tiles": () => result.current?.tileJson?.tiles[0],
    "copy-curl": () => result.current && curlCommand(result.current.execution),
    "copy-view": () => location.href,
  };
  for (const [id, text] of Object.entries(texts)) {
    byId(id).onclick = () => {
      // What has been handed out must go on working.
      if (result.current && id !== "copy-curl") keep(result.current.job.jobID);
      const box = Object.assign(byId<HTMLTextAreaElement>("copied"), { hidden: false, value: text() ?? "" });
      box.select();
      // A page served over plain HTTP has no clipboard, and the text stays selected.
      navigator.clipboard?.writeText(box.value).catch(() => {});
    };
  }
}

function wire(planner: Planner, view: MapView): void {
  const { map } = view;
  const read = readout(planner);
  map.on("mousemove", ({ lngLat }) => read(placeOf(lngLat)));
  map.on("moveend", ({ originalEvent }) => {
    if (originalEvent instanceof KeyboardEvent) void read(placeOf(map.getCenter()));
    planner.remember();
  });
  map.on("click", ({ lngLat }) => {
    planner[byId<HTMLInputElement>("places-receiver").checked ? "placeReceiver" : "addTransmitter"](placeOf(lngLat));
    void read(placeOf(lngLat));
  });
  byId("streets").onchange = () => view.showStreets(byId<HTMLInputElement>("streets").checked);
  byId("add").onclick = () => planner.addTransmitter(placeOf(map.getCenter()));
  byId("cancel").onclick = () => planner.runs.cancel();
  byId("plan").onsubmit = () => planner.run("kept");
  byId("history").ontoggle = () => listJobs((id) => planner.openJob(id).catch(reportFault)).catch(reportFault);
  byId<HTMLDetailsElement>("legend").open = innerWidth > 720;
  wireSharing(planner);
}

async function restore(planner: Planner, view: MapView): Promise<void> {
  const { job, plan, colors = {}, at } = readView();
  planner.result.colors = colors;
  if (at) view.map.jumpTo({ center: [at[0], at[1]], zoom: at[2] });
  if (!plan?.transmitters.length) return job ? planner.openJob(job) : undefined;
  planner.plan = plan;
  planner.draw();
  // The job may have expired, or be another key's. The plan gives it again.
  if (job)
    await planner.openJob(job, plan).then(
      () => planner.runLinks(),
      () => planner.run("live"),
    );
  else planner.run("live");
}

async function start(): Promise<void> {
  const view = new MapView(await getJson<TileJson>("/tiles/terrain/tilejson.json"));
  await view.ready;
  const planner = new Planner(view);
  planner.draw();
  wire(planner, view);
  await restore(planner, view);
}

addEventListener("submit", (event) => event.preventDefault());
addEventListener("hashchange", () => location.reload());
byId("key-form").onsubmit = () => {
  storeKey(byId<HTMLInputElement>("key").value.trim());
  location.reload();
};
start().catch((error) => {
  byId("key-form").hidden = !(error instanceof Refusal && error.status === 401);
  reportFault(error);
});
