// The list of earlier jobs, and the plan that one of them stands for.
import { getJson, type JobStatus } from "./api.js";
import { byId, element } from "./dom.js";
import { hasOwnThreshold, type Plan, type Values } from "./plan.js";
import { newPlan } from "./presets.js";
import type { Summary } from "./result-panel.js";

type Descriptions = Record<string, { schema: { default?: unknown } }>;

const SWEEP_INPUTS = [
  "radiusKm",
  "receiverHeightM",
  "receiverGainDbi",
  "resolutionArcsec",
  "bandwidthHz",
  "noiseFigureDb",
];

const inputsOf = async (processId: string): Promise<Descriptions> =>
  (await getJson<{ inputs: Descriptions }>(`/processes/${processId}`)).inputs;

export async function listJobs(open: (id: string) => void): Promise<void> {
  const { jobs } = await getJson<{ jobs: JobStatus[] }>("/jobs?status=successful&limit=30");
  const items = jobs.map(({ jobID, processID, created }) =>
    element(
      "li",
      {},
      element(
        "button",
        { type: "button", onclick: () => open(jobID) },
        `${processID}, ${new Date(created).toLocaleString()}`,
      ),
    ),
  );
  byId("jobs").replaceChildren(...(items.length > 0 ? items : [element("li", {}, "None yet.")]));
}

/** The form has one way to state a power. */
function withPowerW({ erpW, eirpW, heightReference, ...transmitter }: Values, eirpDbm?: number | null): Values {
  if (heightReference !== "ground") transmitter.heightReference = heightReference;
  if (erpW === undefined && eirpW === undefined) return transmitter;
  return { ...transmitter, powerW: eirpW ?? Number((10 ** (Number(eirpDbm) / 10 - 3)).toPrecision(6)), gainDbi: 0 };
}

/** Undefined if the job is no coverage, or its sites came in a file. */
export async function planOfJob(processId: string, inputs: Values, summary: Summary): Promise<Plan | undefined> {
  const transmitters = inputs.transmitters as Values[] | undefined;
  if (!transmitters?.every((transmitter) => "lat" in transmitter)) return undefined;
  const [own, linkInputs] = await Promise.all([inputsOf(processId), inputsOf("link-matrix")]);
  const isShown = (name: string): boolean => ["model", ...SWEEP_INPUTS.slice(0, 3)].includes(name);
  const given = Object.entries(inputs).filter(([name, value]) => isShown(name) || value !== own[name].schema.default);
  const show = String(inputs.quantity ?? "best-server");
  return {
    ...newPlan(),
    preset: "",
    show,
    transmitters: transmitters.map((one, i) => withPowerW(one, summary.transmitters?.[i].eirpDbm)),
    common: Object.fromEntries(given.filter(([name]) => name in linkInputs)),
    sweep: Object.fromEntries(given.filter(([name]) => SWEEP_INPUTS.includes(name))),
    sensitivityDbm: summary.unit === "dBm" ? summary.threshold : undefined,
    threshold: hasOwnThreshold(show) ? summary.threshold : undefined,
  };
}
