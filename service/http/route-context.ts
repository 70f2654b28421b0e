import type { Request, RequestHandler } from "express";

/** What the routes beside the OGC API get from the app. Those routes are open to all unless they use `requireKey`. */
export interface RouteContext {
  /** The service's public URL as this caller sees it, with any path prefix and no final slash. */
  baseUrl(request: Request): string;
  /** The folder of a finished result, whose files never change. Throws a 404 if there is none. It costs one `stat`. */
  resultFolder(token: string): string;
  /** Refuses a caller without a key, if the service has keys. */
  requireKey: RequestHandler;
  /** For `openTerrain`. */
  terrain: { sources: string[]; cacheDir?: string };
}
