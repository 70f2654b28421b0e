/** A refusal with its own status. Throw it from any route; an `InputError` becomes a 400 by itself. */
export class HttpError extends Error {
  override name = "HttpError";
  readonly status: number;
  /** The exception's `type`. The status's own name, unless given. */
  readonly type?: string;
  readonly field?: string;
  readonly headers?: Record<string, string>;

  constructor(status: number, detail: string, more: Pick<HttpError, "type" | "field" | "headers"> = {}) {
    super(detail);
    this.status = status;
    this.type = more.type;
    this.field = more.field;
    this.headers = more.headers;
  }
}
