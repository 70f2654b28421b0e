import { InputError } from "../../src/errors.js";
import { quote } from "../../src/inputs/fields.js";
import { listParameter, numberParameter } from "../http/query.js";
import type { Job } from "../jobs/job.js";

export const JOB_STATUSES = ["accepted", "running", "successful", "failed", "dismissed"];

/** An instant stands for all of its last written unit: a day, a second or a millisecond. */
function instantMs(text: string, isEnd: boolean): number {
  if (text === "" || text === "..") return isEnd ? Infinity : -Infinity;
  // A plus that was not escaped arrives as a blank.
  const ms = /^\d{4}-\d\d-\d\d(T[\d:.]+(Z|[-+ ]\d\d:\d\d))?$/i.test(text)
    ? Date.parse(text.replace(" ", "+"))
    : Number.NaN;
  if (Number.isNaN(ms))
    throw new InputError(
      `must be a time such as 2026-01-31T12:00:00Z, or two with a slash between, not ${quote(text)}.`,
      "datetime",
    );
  return isEnd ? ms + (text.includes(".") ? 0 : /t/i.test(text) ? 999 : 86_399_999) : ms;
}

/** The filters of the job list. */
export function jobFilter(query: URLSearchParams): (job: Job) => boolean {
  const [types, processIds, statuses] = ["type", "processID", "status"].map((name) => listParameter(query, name));
  const unknown = statuses.find((status) => !JOB_STATUSES.includes(status));
  if (unknown) throw new InputError(`must be one of ${JOB_STATUSES.join(", ")}, not ${quote(unknown)}.`, "status");
  const [start, end = start, extra] = (query.get("datetime") ?? "").split("/");
  const [fromMs, toMs] = [instantMs(start, false), instantMs(end, true)];
  if (extra !== undefined || fromMs > toMs)
    throw new InputError("must be one time, or an earlier and a later.", "datetime");
  const [leastS, mostS] = ["minDuration", "maxDuration"].map((name) => numberParameter(query, name, 0));
  const has = (list: string[], value: string): boolean => list.length === 0 || list.includes(value);
  return ({ processId, status, createdMs, startedMs = Number.NaN, finishedMs = Date.now() }) => {
    const durationS = (finishedMs - startedMs) / 1000;
    const lasts = (leastS ?? mostS) === undefined || (durationS >= (leastS ?? 0) && durationS <= (mostS ?? Infinity));
    return (
      has(types, "process") &&
      has(processIds, processId) &&
      has(statuses, status) &&
      createdMs >= fromMs &&
      createdMs <= toMs &&
      lasts
    );
  };
}
