// Query parameters. A fault in one is a 400 that names it.
import type { Request } from "express";
import { InputError } from "../../src/errors.js";
import { quote } from "../../src/inputs/fields.js";

export const queryOf = (request: Request): URLSearchParams =>
  new URLSearchParams(request.originalUrl.replace(/^[^?]*/, ""));

/** From repeated keys and from commas. */
export const listParameter = (query: URLSearchParams, name: string): string[] =>
  query
    .getAll(name)
    .flatMap((value) => value.split(","))
    .map((item) => item.trim())
    .filter(Boolean);

export function numberParameter(
  query: URLSearchParams,
  name: string,
  least = -Infinity,
  isWhole = false,
): number | undefined {
  const text = query.get(name);
  if (text === null) return undefined;
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (Number.isFinite(value) && value >= least && (!isWhole || Number.isInteger(value))) return value;
  throw new InputError(
    `must be a ${isWhole ? "whole " : ""}number${least > -Infinity ? `, ${least} or more` : ""}, not ${quote(text)}.`,
    name,
  );
}

export function choiceParameter<const Choice extends string>(
  query: URLSearchParams,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const text = query.get(name);
  if (text === null || choices.includes(text as Choice)) return (text ?? undefined) as Choice | undefined;
  throw new InputError(`must be one of ${choices.join(", ")}, not ${quote(text)}.`, name);
}

/** With "?" before it, unless it is empty. */
export const queryText = (query: URLSearchParams): string => (query.size > 0 ? `?${query}` : "");

export function withParameter(
  query: URLSearchParams,
  name: string,
  value: string | number | undefined,
): URLSearchParams {
  const changed = new URLSearchParams(query);
  if (value === undefined) changed.delete(name);
  else changed.set(name, String(value));
  return changed;
}
