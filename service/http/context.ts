import type { Request } from "express";
import type { Backend } from "../jobs/backend.js";
import type { Submitter } from "../jobs/submit.js";
import type { ProcessDefinition } from "../processes/definition.js";
import type { Keys } from "./access.js";

/** What the routes get from `serve`. */
export interface ServiceContext {
  backend: Backend;
  submitter: Submitter;
  processes: Map<string, ProcessDefinition>;
  keys: Keys;
  /** The service's URL as this caller sees it, with any path prefix and no final slash. */
  baseUrl(request: Request): string;
  maxBodyBytes: number;
  maxTileCacheBytes: number;
  /** A template with {z}, {x} and {y}, which the web map offers as a background. */
  streetMapUrl: string;
  /** Aborts when the service begins to stop. */
  draining: AbortSignal;
}
