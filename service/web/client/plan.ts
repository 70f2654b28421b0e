// What the user has set, and the requests that follow from it. Values stay as typed, for the service to judge.
import type { Execution } from "./api.js";

export type Values = Record<string, unknown>;

export interface Plan {
  preset: string;
  /** A quantity of area-coverage, or a band of network-coverage. */
  show: string;
  transmitters: Values[];
  /** Inputs that every process takes, such as the model. */
  common: Values;
  /** Inputs that only the coverages take. */
  sweep: Values;
  sensitivityDbm?: number;
  /** For field strength and path loss. */
  threshold?: number;
  isLive: boolean;
  showsLinks: boolean;
  receiver: { lat?: number; lon?: number; from?: number };
}

export const SHOWN: Record<string, string> = {
  "received-power": "Received power",
  "field-strength": "Field strength",
  "path-loss": "Path loss",
  "line-of-sight": "Line of sight",
  "best-server": "Best server",
  "server-count": "Number of servers",
  sinr: "SINR",
};

export const isNetworkBand = (show: string): boolean => ["best-server", "server-count", "sinr"].includes(show);
export const hasOwnThreshold = (show: string): boolean => ["field-strength", "path-loss"].includes(show);

/** A draft has about this many cells from the mast to the edge. */
const DRAFT_CELLS = 70;
const ARCSEC_PER_KM = 32.4;

export const draftResolutionArcsec = ({ sweep }: Plan, fullArcsec: number): number =>
  Math.min(
    600,
    fullArcsec * Math.max(2, Math.round((Number(sweep.radiusKm ?? 25) * ARCSEC_PER_KM) / DRAFT_CELLS / fullArcsec)),
  );

export function coverageExecution(plan: Plan, resolutionArcsec?: number): Execution {
  const { show, transmitters, sensitivityDbm } = plan;
  const inputs = { transmitters, ...plan.common, ...plan.sweep, ...(resolutionArcsec ? { resolutionArcsec } : {}) };
  if (isNetworkBand(show)) return { processId: "network-coverage", inputs: { ...inputs, threshold: sensitivityDbm } };
  const { bandwidthHz: _, noiseFigureDb: __, ...own } = inputs as Values;
  const threshold = show === "received-power" ? sensitivityDbm : hasOwnThreshold(show) ? plan.threshold : undefined;
  return { processId: "area-coverage", inputs: { ...own, quantity: show, threshold } };
}

const station = ({ radiusKm: _, ...transmitter }: Values): Values => transmitter;

export const matrixExecution = ({ transmitters, common, sensitivityDbm }: Plan): Execution => ({
  processId: "link-matrix",
  inputs: { sites: transmitters.map(station), sensitivityDbm, ...common },
});

export function linkExecution({ transmitters, common, sweep, sensitivityDbm, receiver }: Plan): Execution {
  const { lat, lon, from = 0 } = receiver;
  const end = { name: "Receiver", lat, lon, heightM: sweep.receiverHeightM ?? 2, gainDbi: sweep.receiverGainDbi };
  const transmitter = station(transmitters[from] ?? transmitters[0]);
  return { processId: "point-to-point", inputs: { transmitter, receiver: { ...end, sensitivityDbm }, ...common } };
}
