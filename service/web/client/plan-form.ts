// The form of the plan: its settings, a card for each transmitter, and the receiver.
import { byId, element } from "./dom.js";
import { type FieldSpec, field, type OnEdit } from "./fields.js";
import { hasOwnThreshold, type Plan, SHOWN, type Values } from "./plan.js";
import { PRESETS } from "./presets.js";

const MODELS = { itm: "Longley-Rice (ITM)", itwom: "ITWOM 3.0", "free-space": "Free space" };
const PRESET_TITLES = Object.fromEntries(Object.entries(PRESETS).map(([name, { title }]) => [name, title]));

export const titleOf = (transmitter: Values, index: number): string =>
  `${index + 1}. ${transmitter.name ?? "Transmitter"}`;

function settingSpecs(plan: Plan): FieldSpec[] {
  const { show, sweep, common } = plan;
  const threshold = {
    label: `Threshold (${show === "path-loss" ? "dB" : "dBµV/m"})`,
    owner: plan,
    key: "threshold",
    hint: "default",
  };
  return [
    { label: "Preset", owner: plan, key: "preset", choices: { "": "Custom", ...PRESET_TITLES } },
    { label: "Show", owner: plan, key: "show", choices: SHOWN },
    { label: "Radius (km)", owner: sweep, key: "radiusKm", slider: [1, 150, 1] },
    { label: "Receiver height (m)", owner: sweep, key: "receiverHeightM", slider: [0.5, 50, 0.5] },
    {
      label: "Receiver sensitivity (dBm)",
      owner: plan,
      key: "sensitivityDbm",
      name: hasOwnThreshold(show) ? "sensitivityDbm" : "threshold",
    },
    { label: "Receiver gain (dBi)", owner: sweep, key: "receiverGainDbi" },
    { label: "Model", owner: common, key: "model", choices: MODELS },
    { label: "Clutter height (m)", owner: common, key: "clutterHeightM", hint: "0" },
    ...(hasOwnThreshold(show) ? [threshold] : []),
    ...(show === "sinr" ? [{ label: "Bandwidth (Hz)", owner: sweep, key: "bandwidthHz" }] : []),
    { label: "Redraw on each change", owner: plan, key: "isLive", kind: "switch" },
    { label: "Links between transmitters", owner: plan, key: "showsLinks", kind: "switch" },
  ];
}

function transmitterSpecs(owner: Values, antenna: Values): FieldSpec[] {
  const above = owner.heightReference === "sea-level" ? "sea level" : "ground";
  return [
    { label: "Latitude (°)", owner, key: "lat" },
    { label: "Longitude (°, east +)", owner, key: "lon" },
    { label: `Height above ${above} (m)`, owner, key: "heightM", slider: [1, 300, 1] },
    { label: "Antenna gain (dBi)", owner, key: "gainDbi", slider: [-5, 40, 0.5] },
    { label: "Frequency (MHz)", owner, key: "frequencyMHz" },
    { label: "Power (W)", owner, key: "powerW" },
    {
      label: "Beamwidth (°)",
      owner: antenna,
      key: "horizontalBeamwidthDeg",
      name: "antenna.horizontalBeamwidthDeg",
      hint: "all round",
    },
    { label: "Azimuth (°)", owner: antenna, key: "azimuthDeg", name: "antenna.azimuthDeg", hint: "0" },
    { label: "Polarisation", owner, key: "polarization", choices: { vertical: "Vertical", horizontal: "Horizontal" } },
    { label: "Name", owner, key: "name", kind: "text" },
  ];
}

export interface FormHandlers {
  onEdit: OnEdit;
  onReceiver(): void;
  onRemove(index: number): void;
}

function card(transmitter: Values, index: number, open: boolean, { onEdit, onRemove }: FormHandlers): HTMLElement {
  const antenna = (transmitter.antenna ?? {}) as Values;
  const heading = element("summary", {}, titleOf(transmitter, index));
  const edited: OnEdit = (spec, isMoving) => {
    transmitter.antenna = Object.keys(antenna).length > 0 ? antenna : undefined;
    heading.textContent = titleOf(transmitter, index);
    onEdit(spec, isMoving);
  };
  const fields = transmitterSpecs(transmitter, antenna).map((spec) =>
    field({ ...spec, name: `transmitters[${index}].${spec.name ?? spec.key}` }, edited),
  );
  const remove = element("button", { type: "button", onclick: () => onRemove(index) }, "Remove");
  return element(
    "details",
    { className: "transmitter", open },
    heading,
    element("div", { className: "fields" }, ...fields, remove),
  );
}

/** A reopened job may have inputs that the form has no field for. They still count, so they are named. */
function keptInputs(plan: Plan): string {
  const shown = [...settingSpecs(plan), ...transmitterSpecs({}, {})].map(({ key }) => key);
  const owners = [
    plan.common,
    plan.sweep,
    ...plan.transmitters,
    ...plan.transmitters.map(({ antenna }) => antenna ?? {}),
  ];
  const names = new Set(
    owners.flatMap(Object.keys).filter((key) => ![...shown, "antenna", "bandwidthHz"].includes(key)),
  );
  return names.size > 0 ? `Also kept from the job: ${[...names].join(", ")}.` : "";
}

export function drawForm(plan: Plan, openIndex: number, handlers: FormHandlers): void {
  const focused = (document.activeElement as HTMLInputElement | null)?.name;
  byId("settings").replaceChildren(...settingSpecs(plan).map((spec) => field(spec, handlers.onEdit)));
  const cards = plan.transmitters.map((transmitter, i) => card(transmitter, i, i === openIndex, handlers));
  byId("transmitters").replaceChildren(
    ...(cards.length > 0 ? cards : [element("p", {}, "Click the map, or add a transmitter and type its place.")]),
  );
  byId("kept").textContent = keptInputs(plan);
  const owner = plan.receiver;
  owner.from = Number(owner.from) < plan.transmitters.length ? owner.from : 0;
  const specs: FieldSpec[] = [
    { label: "Receiver latitude (°)", owner, key: "lat", name: "receiver.lat" },
    { label: "Receiver longitude (°)", owner, key: "lon", name: "receiver.lon" },
    { label: "From", owner, key: "from", choices: Object.fromEntries(plan.transmitters.map(titleOf).entries()) },
  ];
  byId("receiver").replaceChildren(...specs.map((spec) => field(spec, handlers.onReceiver)));
  if (focused) document.getElementsByName(focused)[0]?.focus();
}
