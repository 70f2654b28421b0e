// The service's public API, as the page calls it.
export interface Link {
  href: string;
  rel: string;
  title?: string;
}

export interface JobStatus {
  jobID: string;
  processID: string;
  status: string;
  progress: number;
  created: string;
  links: Link[];
}

export interface Execution {
  processId: string;
  inputs: object;
}

export class Refusal extends Error {
  readonly status: number;
  readonly field: string;

  constructor({ detail, status = 0, field = "" }: { detail: string; status?: number; field?: string }) {
    super(detail);
    this.status = status;
    this.field = field;
  }
}

export const BASE_URL = document.documentElement.dataset.base as string;
const KEY_ITEM = "ridgecast-key";
const POLL_MS = [15, 250];

export const storeKey = (key: string): void => sessionStorage.setItem(KEY_ITEM, key);

export function keyHeaders(): Record<string, string> {
  const key = sessionStorage.getItem(KEY_ITEM);
  return key ? { "X-API-Key": key } : {};
}

/** `url` is whole, or a path below the service. */
export async function call(url: string, init: RequestInit = {}): Promise<Response> {
  const headers = { Accept: "application/json", ...keyHeaders(), ...init.headers };
  const response = await fetch(url.startsWith("/") ? BASE_URL + url : url, { ...init, headers }).catch(() => {
    throw new Refusal({ detail: "The service does not answer. Check that it is running, then try again." });
  });
  if (response.ok) return response;
  const { status } = response;
  throw new Refusal(await response.json().catch(() => ({ status, detail: `The service answered ${status}.` })));
}

export const getJson = async <T>(url: string): Promise<T> => (await call(url)).json();

export const outputLinks = (job: JobStatus): Link[] => job.links.filter(({ rel }) => rel === "enclosure");
export const outputUrl = (job: JobStatus, name: string): string =>
  outputLinks(job).find(({ title }) => title === name)?.href ?? "";

/** Jobs that only serve the picture of the moment. They go when it does, or with the page. */
const passing = new Set<string>();

export function discard(id: string | undefined): void {
  if (id && passing.delete(id)) call(`/jobs/${id}`, { method: "DELETE", keepalive: true }).catch(() => {});
}

export const keep = (id: string): void => void passing.delete(id);

addEventListener("pagehide", () => passing.forEach(discard));

/** The finished job, which is dismissed by `discard` unless it is kept. An abort or a failure leaves none. */
export async function runJob(
  { processId, inputs }: Execution,
  signal: AbortSignal,
  onProgress?: (percent: number) => void,
): Promise<JobStatus> {
  // This request is never aborted: only its answer says which job to dismiss.
  const accepted = await call(`/processes/${processId}/execution`, {
    method: "POST",
    headers: { "Content-Type": "application/json", Prefer: "respond-async" },
    body: JSON.stringify({ inputs, outputs: { summary: {} } }),
  });
  const { jobID } = (await accepted.json()) as JobStatus;
  passing.add(jobID);
  try {
    for (let waitMs = POLL_MS[0]; ; waitMs = Math.min(POLL_MS[1], 1.2 * waitMs)) {
      await new Promise((resume) => setTimeout(resume, waitMs));
      const job = await getJson<JobStatus>(`/jobs/${jobID}`);
      signal.throwIfAborted();
      if (job.status === "successful") return job;
      // The results of a failed job are its refusal.
      if (job.status === "failed") await call(`/jobs/${jobID}/results`);
      onProgress?.(job.progress);
    }
  } catch (error) {
    discard(jobID);
    throw error;
  }
}

export function curlCommand({ processId, inputs }: Execution): string {
  const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
  const key = "X-API-Key" in keyHeaders() ? ' -H "X-API-Key: $RIDGECAST_API_KEY"' : "";
  const body = quoted(JSON.stringify({ inputs, outputs: { raster: {} } }));
  const url = quoted(`${BASE_URL}/processes/${processId}/execution`);
  return `curl --fail ${url}${key} -H 'Content-Type: application/json' -d ${body} -o coverage.tif`;
}
