// Runs the coverage as the plan changes: drafts while something moves, and the whole when it stops.
import { discard, type Execution, type JobStatus, keep, runJob } from "./api.js";

/** `draft` and `live` jobs are dismissed once they are replaced. A `kept` one stays among the earlier jobs. */
export type RunKind = "draft" | "live" | "kept";

export interface RunHandlers {
  execution(kind: RunKind): Execution;
  /** Undefined when nothing runs. */
  onProgress(percent: number | undefined): void;
  onResult(job: JobStatus, execution: Execution, kind: RunKind): Promise<void>;
  onFault(error: unknown): void;
}

export class CoverageRuns {
  readonly #handlers: RunHandlers;
  #running?: { kind: RunKind; controller: AbortController };
  #hasMovedOn = false;

  constructor(handlers: RunHandlers) {
    this.#handlers = handlers;
  }

  cancel(): void {
    this.#running?.controller.abort();
    [this.#running, this.#hasMovedOn] = [undefined, false];
    this.#handlers.onProgress(undefined);
  }

  async start(kind: RunKind): Promise<void> {
    // A draft may finish first, or a steady drag would never draw.
    if (kind === "draft" && this.#running?.kind === "draft") {
      this.#hasMovedOn = true;
      return;
    }
    this.cancel();
    const { execution, onProgress, onResult, onFault } = this.#handlers;
    const controller = new AbortController();
    this.#running = { kind, controller };
    onProgress(0);
    let job: JobStatus | undefined;
    try {
      const request = structuredClone(execution(kind));
      job = await runJob(request, controller.signal, onProgress);
      if (kind === "kept") keep(job.jobID);
      await onResult(job, request, kind);
    } catch (error) {
      discard(job?.jobID);
      if (!controller.signal.aborted) onFault(error);
    }
    if (controller.signal.aborted) return;
    const goesOn = this.#hasMovedOn;
    this.cancel();
    if (goesOn) await this.start("draft");
  }
}
