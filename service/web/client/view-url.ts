// The view, as the fragment of the page's URL.
import type { Plan } from "./plan.js";
import type { Colors } from "./result-panel.js";

export interface View {
  job?: string;
  plan?: Plan;
  colors?: Colors;
  at?: [lon: number, lat: number, zoom: number];
}

export function writeView({ job, ...parts }: View): void {
  const query = new URLSearchParams(job ? { job } : {});
  for (const [name, value] of Object.entries(parts)) query.set(name, JSON.stringify(value));
  history.replaceState(null, "", `#${query}`);
}

/** Throws if the link was cut short. */
export function readView(): View {
  const entries = [...new URLSearchParams(location.hash.slice(1))];
  try {
    return Object.fromEntries(entries.map(([name, text]) => [name, name === "job" ? text : JSON.parse(text)]));
  } catch {
    throw new Error("This link is damaged or cut short. Ask for it again.");
  }
}
