// Keeps the plan, the form, the map and the results in step.
import { getJson, type JobStatus, outputUrl } from "./api.js";
import { CoverageRuns, type RunKind } from "./coverage-runs.js";
import { byId, element } from "./dom.js";
import { downloadLinks } from "./downloads.js";
import { planOfJob } from "./earlier-jobs.js";
import { clearFaults, type OnEdit, showFault } from "./fields.js";
import { LinkPanel } from "./link-panels.js";
import type { MapView, Pin, Place } from "./map-view.js";
import {
  coverageExecution,
  draftResolutionArcsec,
  isNetworkBand,
  linkExecution,
  matrixExecution,
  type Plan,
  type Values,
} from "./plan.js";
import { drawForm, titleOf } from "./plan-form.js";
import { applyPreset, newPlan, presetRadio } from "./presets.js";
import { ResultPanel } from "./result-panel.js";
import { writeView } from "./view-url.js";

export const reportFault = (error: unknown): void => showFault(byId("plan"), error, byId("fault"));

const bandOf = ({ show }: Plan): string | undefined => (isNetworkBand(show) ? show : undefined);

export class Planner {
  plan = newPlan();
  readonly result: ResultPanel;
  readonly runs: CoverageRuns;
  readonly #view: MapView;
  readonly #link: LinkPanel;
  readonly #matrix: LinkPanel;
  #openIndex = 0;
  #fullArcsec = 3;
  #isStale = false;

  constructor(view: MapView) {
    this.#view = view;
    this.#link = new LinkPanel("link", view);
    this.#matrix = new LinkPanel("matrix", view);
    this.result = new ResultPanel(view, () => this.result.current?.isDraft || this.remember());
    this.runs = new CoverageRuns({
      execution: (kind) =>
        coverageExecution(this.plan, kind === "draft" ? draftResolutionArcsec(this.plan, this.#fullArcsec) : undefined),
      onProgress(percent) {
        byId<HTMLProgressElement>("progress").value = percent ?? 0;
        byId<HTMLButtonElement>("cancel").disabled = percent === undefined;
      },
      onResult: async (job, execution, kind) => {
        clearFaults(byId("plan"));
        this.#setStale(false);
        await this.result.show({ job, execution, band: bandOf(this.plan), isDraft: kind === "draft" });
        if (kind !== "draft") this.#fullArcsec = this.result.current?.summary.resolutionArcsec ?? this.#fullArcsec;
      },
      onFault: (error) => {
        // The old picture would pass for the answer.
        this.result.clear();
        clearFaults(byId("plan"));
        reportFault(error);
      },
    });
  }

  #setStale(isStale: boolean): void {
    this.#isStale = isStale;
    byId("result").classList.toggle("stale", isStale);
    if (isStale) byId("covered").textContent = "The map is for the earlier settings.";
  }

  remember(): void {
    const { plan, result } = this;
    const { lng, lat } = this.#view.map.getCenter();
    const at = [lng, lat, this.#view.map.getZoom()].map((value) => Number(value.toFixed(4))) as [
      number,
      number,
      number,
    ];
    const job = this.#isStale || result.current?.isDraft ? undefined : result.current?.job.jobID;
    writeView({ job, at, plan, colors: result.colors });
  }

  #drawPins(): void {
    const { transmitters, receiver } = this.plan;
    const pins = transmitters.map(
      (transmitter, index): Pin => ({
        ...(transmitter as unknown as Place),
        text: String(index + 1),
        title: titleOf(transmitter, index),
        onMove: (place, isMoving) => {
          Object.assign(transmitter, place);
          this.#drawForm(index);
          this.#changed(isMoving);
        },
      }),
    );
    const onMove = (place: Place, isMoving: boolean): void => {
      Object.assign(receiver, place);
      this.#drawForm();
      if (!isMoving) this.#runLink();
    };
    this.#view.showPins([...pins, { ...(receiver as Place), text: "R", title: "Receiver", isReceiver: true, onMove }]);
  }

  readonly #onEdit: OnEdit = ({ key }, isMoving) => {
    if (key === "show") this.plan.threshold = undefined;
    if (key === "preset" && this.plan.preset) applyPreset(this.plan);
    if (key === "preset" || key === "show") this.#drawForm();
    if (["lat", "lon", "name"].includes(key)) this.#drawPins();
    if (key === "showsLinks") this.runLinks();
    else this.#changed(isMoving);
  };

  #drawForm(openIndex = this.#openIndex): void {
    this.#openIndex = openIndex;
    drawForm(this.plan, openIndex, {
      onEdit: this.#onEdit,
      onReceiver: () => {
        this.#drawPins();
        this.#runLink();
      },
      onRemove: (index) => {
        this.plan.transmitters.splice(index, 1);
        this.draw(0);
        this.#changed(false);
        byId("add").focus();
      },
    });
  }

  draw(openIndex?: number): void {
    this.#drawForm(openIndex);
    this.#drawPins();
  }

  #changed(isMoving: boolean): void {
    this.#setStale(true);
    for (const panel of [this.#link, this.#matrix]) panel.clear();
    if (this.plan.transmitters.length === 0) this.result.clear();
    if (this.plan.isLive && this.plan.transmitters.length > 0) this.run(isMoving ? "draft" : "live");
    else this.runs.cancel();
    if (!isMoving) this.remember();
  }

  #runLink(): void {
    const { receiver, transmitters } = this.plan;
    if (receiver.lat === undefined || receiver.lon === undefined || transmitters.length === 0) this.#link.clear();
    else void this.#link.show(linkExecution(this.plan));
    this.remember();
  }

  runLinks(): void {
    this.#runLink();
    if (this.plan.showsLinks && this.plan.transmitters.length > 1) void this.#matrix.show(matrixExecution(this.plan));
    else this.#matrix.clear();
  }

  run(kind: RunKind): void {
    if (this.plan.transmitters.length === 0) reportFault(new Error("Place a transmitter first."));
    else void this.runs.start(kind);
    if (kind !== "draft") this.runLinks();
  }

  /** It takes the last one's equipment, or else the preset's. */
  addTransmitter(place: Place): void {
    const { transmitters, preset } = this.plan;
    const { name: _, ...last } = structuredClone(transmitters.at(-1) ?? presetRadio(preset || newPlan().preset));
    const taken = transmitters.map(({ name }) => name);
    let number = transmitters.length + 1;
    while (taken.includes(`Site ${number}`)) number++;
    this.draw(transmitters.push({ name: `Site ${number}`, ...last, ...place }) - 1);
    this.#changed(false);
  }

  placeReceiver(place: Place): void {
    Object.assign(this.plan.receiver, place);
    this.draw();
    this.#runLink();
    byId("receiver").scrollIntoView();
  }

  /** With `plan`, the job is known to be that plan's. */
  async openJob(id: string, plan?: Plan): Promise<void> {
    const path = `/jobs/${encodeURIComponent(id)}`;
    const [job, inputs] = await Promise.all([getJson<JobStatus>(path), getJson<Values>(`${path}/inputs`)]);
    this.runs.cancel();
    clearFaults(byId("plan"));
    this.#setStale(false);
    for (const panel of [this.#link, this.#matrix]) panel.clear();
    this.plan = plan ?? newPlan();
    if (outputUrl(job, "tiles.json")) {
      const band = plan ? bandOf(plan) : job.processID === "network-coverage" ? "best-server" : undefined;
      await this.result.show({ job, execution: { processId: job.processID, inputs }, band, isDraft: false });
      const { summary, tileJson } = this.result.current ?? {};
      if (!plan && tileJson) this.#view.map.fitBounds(tileJson.bounds, { padding: 30, animate: false });
      if (!plan && summary) this.plan = (await planOfJob(job.processID, inputs, summary)) ?? this.plan;
    } else {
      this.result.clear();
      const panel = { "point-to-point": this.#link, "link-matrix": this.#matrix }[job.processID];
      if (panel) await panel.show(job);
      else byId("link").replaceChildren(element("div", { className: "downloads" }, ...downloadLinks(job)));
    }
    this.draw(0);
    this.remember();
  }
}
