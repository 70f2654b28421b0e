// The link to the receiver, and the links among the transmitters.
import type { FeatureCollection } from "geojson";
import { call, discard, type Execution, getJson, type JobStatus, outputUrl, runJob } from "./api.js";
import { byId, element, table, warningItems, withUnit } from "./dom.js";
import { downloadLinks } from "./downloads.js";
import { clearFaults, showFault } from "./fields.js";
import type { MapView } from "./map-view.js";

interface Content {
  lines: FeatureCollection;
  parts: HTMLElement[];
  warnings: { message: string }[];
}

type LinkSummary = Record<
  "distanceKm" | "azimuthDeg" | "eirpDbm" | "totalLossDb" | "receivedPowerDbm" | "marginDb",
  number | null
> & {
  lineOfSight: boolean;
  fresnel: { isClear: boolean; requiredPercent: number };
  minimumReceiverHeightM: { requiredFresnel: number };
  warnings: Content["warnings"];
};

const MAX_TABLE_ROWS = 100;

let chartUrl = "";

async function linkContent(job: JobStatus): Promise<Content> {
  const [link, lines, chart] = await Promise.all([
    getJson<LinkSummary>(outputUrl(job, "summary.json")),
    getJson<FeatureCollection>(outputUrl(job, "path.geojson")),
    call(outputUrl(job, "normalizedHeightChart.svg")).then((response) => response.blob()),
  ]);
  URL.revokeObjectURL(chartUrl);
  chartUrl = URL.createObjectURL(chart);
  const { isClear, requiredPercent } = link.fresnel;
  const budget = table([
    ["Distance", withUnit(link.distanceKm, "km", 2)],
    ["Azimuth", withUnit(link.azimuthDeg, "°")],
    ["EIRP", withUnit(link.eirpDbm, "dBm")],
    ["Loss", withUnit(link.totalLossDb, "dB")],
    ["Received power", withUnit(link.receivedPowerDbm, "dBm")],
    ["Margin", withUnit(link.marginDb, "dB")],
    ["Line of sight", link.lineOfSight ? "clear" : "blocked"],
    [
      `${requiredPercent} % of the Fresnel zone`,
      isClear ? "clear" : `needs ${withUnit(link.minimumReceiverHeightM.requiredFresnel, "m", 0)} at the receiver`,
    ],
  ]);
  const image = element("img", { src: chartUrl, alt: "The path's profile" });
  const profile = element("a", { href: chartUrl, target: "_blank", title: "Enlarge" }, image);
  return { lines, parts: [profile, budget], warnings: link.warnings };
}

async function matrixContent(job: JobStatus): Promise<Content> {
  const [{ groups, criticalSites, warnings }, lines] = await Promise.all([
    getJson<{ groups: string[][]; criticalSites: string[]; warnings: Content["warnings"] }>(
      outputUrl(job, "summary.json"),
    ),
    getJson<FeatureCollection>(outputUrl(job, "links.geojson")),
  ]);
  const rows = lines.features.slice(0, MAX_TABLE_ROWS).map(({ properties }) => {
    const { from, to, distanceKm, marginDb, backMarginDb, usable } = properties ?? {};
    return [
      `${from} – ${to}`,
      withUnit(distanceKm, "km"),
      withUnit(marginDb === null || backMarginDb === null ? null : Math.min(marginDb, backMarginDb), "dB"),
      usable ? "usable" : "fails",
    ];
  });
  const joined = groups.length === 1 ? "All sites are connected." : `The sites form ${groups.length} separate groups.`;
  const critical = criticalSites.length > 0 ? ` The network splits without ${criticalSites.join(" or ")}.` : "";
  const parts = [
    element("h2", {}, "Links"),
    element("p", {}, joined + critical),
    table([["Link", "Length", "Least margin", ""], ...rows]),
  ];
  return { lines, parts, warnings };
}

/** A panel that shows one job at a time, with its lines on the map. */
export class LinkPanel {
  readonly #id: "link" | "matrix";
  readonly #view: MapView;
  #controller = new AbortController();
  #jobId?: string;

  constructor(id: "link" | "matrix", view: MapView) {
    this.#id = id;
    this.#view = view;
  }

  clear(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
    discard(this.#jobId);
    this.#view.showLines(this.#id);
    byId(this.#id).replaceChildren();
    if (this.#id === "link") clearFaults(byId("receiver"));
  }

  /** Runs a request, or shows an earlier job. */
  async show(source: Execution | JobStatus): Promise<void> {
    this.clear();
    const [{ signal }, panel] = [this.#controller, byId(this.#id)];
    panel.hidden = false;
    try {
      const job = "jobID" in source ? source : await runJob(source, signal);
      this.#jobId = job.jobID;
      const { lines, parts, warnings } = await (this.#id === "link" ? linkContent : matrixContent)(job);
      if (signal.aborted) return;
      this.#view.showLines(this.#id, lines);
      const downloads = element("div", { className: "downloads" }, ...downloadLinks(job));
      panel.replaceChildren(
        ...parts,
        element("ul", { className: "warnings" }, ...warningItems(warnings)),
        element("details", {}, element("summary", {}, "Download"), downloads),
      );
    } catch (error) {
      if (!signal.aborted) showFault(byId("receiver"), error, panel.appendChild(element("p", { className: "error" })));
    }
  }
}
