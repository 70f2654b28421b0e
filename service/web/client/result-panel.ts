// The result on the map: its tiles, legend, figures, colours and downloads.
import { discard, type Execution, getJson, type JobStatus, outputUrl } from "./api.js";
import { byId, element, warningItems, withUnit } from "./dom.js";
import { downloadLinks } from "./downloads.js";
import { clearFaults, type FieldSpec, field, showFault } from "./fields.js";
import type { MapView, Place, TileJson } from "./map-view.js";

export interface Summary {
  coveredAreaKm2?: number;
  greatestRangeKm?: number;
  threshold?: number;
  unit?: string;
  resolutionArcsec: number;
  transmitters?: { eirpDbm?: number | null }[];
  warnings: { message: string }[];
}

export interface Colors {
  palette?: string;
  low?: number;
  high?: number;
  threshold?: number;
  smooth?: boolean;
  opacityPercent?: number;
}

interface Legend {
  title: string;
  quantity: string;
  palettes: string[];
  entries: { color: string; label: string; value?: number }[];
}

export interface Shown {
  job: JobStatus;
  execution: Execution;
  band?: string;
  isDraft: boolean;
}

const USUAL_OPACITY_PERCENT = 70;

function figures({ coveredAreaKm2, greatestRangeKm, threshold, unit, resolutionArcsec }: Summary): string {
  if (coveredAreaKm2 === undefined) return "";
  const level = unit ? ` at ${threshold} ${unit} or better` : "";
  const range = greatestRangeKm === undefined ? "" : `, out to ${withUnit(greatestRangeKm, "km")}`;
  return `${withUnit(coveredAreaKm2, "km²")} covered${level}${range}. Cells of ${resolutionArcsec}″.`;
}

export class ResultPanel {
  colors: Colors = {};
  current?: Shown & { summary: Summary; tilesUrl: string; tileJson?: TileJson; legend?: Legend };
  readonly #view: MapView;
  readonly #onChange: () => void;
  #turn = 0;
  #quantity?: string;

  constructor(view: MapView, onChange: () => void) {
    this.#view = view;
    this.#onChange = onChange;
  }

  #query(): string {
    const { palette, low, high, threshold, smooth } = this.colors;
    const range = low === undefined || high === undefined ? undefined : `${low},${high}`;
    const given = Object.entries({ band: this.current?.band, palette, range, threshold, smooth });
    return String(new URLSearchParams(given.filter(([, value]) => value !== undefined) as string[][]));
  }

  #drawColorForm({ palettes }: Legend): void {
    const owner = this.colors;
    owner.opacityPercent ??= USUAL_OPACITY_PERCENT;
    const specs: FieldSpec[] = [
      {
        label: "Palette",
        owner,
        key: "palette",
        choices: { "": "Default", ...Object.fromEntries(palettes.map((name) => [name, name])) },
      },
      { label: "Hide weaker than", owner, key: "threshold" },
      { label: "Scale from", owner, key: "low", name: "range" },
      { label: "Scale to", owner, key: "high" },
      { label: "Opacity (%)", owner, key: "opacityPercent", slider: [0, 100, 5] },
      { label: "Smooth", owner, key: "smooth", kind: "switch" },
    ];
    const edited = ({ key }: FieldSpec): void => {
      clearFaults(byId("colors"));
      if (key === "opacityPercent") this.#applyOpacity();
      else this.#paint().catch((error) => showFault(byId("colors"), error, byId("fault")));
      this.#onChange();
    };
    byId("colors").replaceChildren(...specs.map((spec) => field(spec, edited)));
  }

  #applyOpacity(): void {
    const percent = Number(this.colors.opacityPercent ?? USUAL_OPACITY_PERCENT) || 0;
    this.#view.setOpacity(Math.max(0, Math.min(1, percent / 100)));
  }

  async #paint(): Promise<void> {
    const { current } = this;
    if (!current) return;
    const query = this.#query();
    const [tileJson, legend] = await Promise.all([
      getJson<TileJson>(`${current.tilesUrl}/tilejson.json?${query}`),
      getJson<Legend>(`${current.tilesUrl}/legend.json?${query}`),
    ]);
    if (current !== this.current || query !== this.#query()) return;
    Object.assign(current, { tileJson, legend });
    const rows = legend.entries.map(({ color, label }) => {
      const swatch = element("i");
      swatch.style.background = color;
      return element("div", {}, swatch, label);
    });
    byId("legend").replaceChildren(element("summary", {}, legend.title), ...rows);
    byId("legend").hidden = false;
    if (byId("colors").childElementCount === 0) this.#drawColorForm(legend);
    this.#applyOpacity();
    await this.#view.showTiles(tileJson);
  }

  async show(shown: Shown): Promise<void> {
    const turn = ++this.#turn;
    const summary = await getJson<Summary & { quantity?: string }>(outputUrl(shown.job, "summary.json"));
    if (turn !== this.#turn) return discard(shown.job.jobID);
    const quantity = shown.band ?? summary.quantity ?? "elevation";
    if (this.#quantity !== undefined && quantity !== this.#quantity) {
      // Levels and palettes are for one quantity.
      this.colors = { opacityPercent: this.colors.opacityPercent };
      byId("colors").replaceChildren();
    }
    this.#quantity = quantity;
    byId("readout").textContent = "";
    const before = this.current;
    this.current = { ...shown, summary, tilesUrl: outputUrl(shown.job, "tiles.json").replace(/\/[^/]*$/, "") };
    try {
      await this.#paint().catch((error) => {
        showFault(byId("colors"), error, byId("fault"));
        return this.#view.showTiles();
      });
    } finally {
      if (before?.job.jobID !== shown.job.jobID) discard(before?.job.jobID);
    }
    if (turn !== this.#turn) return;
    byId("result").hidden = false;
    byId("covered").textContent = `${shown.isDraft ? "Draft: " : ""}${figures(summary)}`;
    byId("warnings").replaceChildren(...warningItems(summary.warnings));
    byId("downloads").replaceChildren(...downloadLinks(shown.job));
    this.#onChange();
  }

  clear(): void {
    this.#turn++;
    void this.#view.showTiles();
    discard(this.current?.job.jobID);
    this.current = undefined;
    byId("readout").textContent = "";
    for (const id of ["result", "legend"]) byId(id).hidden = true;
  }

  /** The stored value, in words. */
  async valueAt({ lat, lon }: Place): Promise<string> {
    if (!this.current) return "";
    const { tilesUrl, legend, band = 1 } = this.current;
    const { value, unit } = await getJson<{ value: number | null; unit: string }>(
      `${tilesUrl}/point?lat=${lat}&lon=${lon}&band=${band}`,
    );
    if (value === null) return "no value";
    return unit
      ? withUnit(value, unit)
      : (legend?.entries.find((entry) => entry.value === value)?.label ?? (value ? String(value) : "none"));
  }
}
