import * as z from "zod";
import { toDotPath } from "zod/v4/core";
import { InputError } from "../errors.js";
import { suggestion } from "../suggestion.js";
import { quote } from "./fields.js";

type Issue = z.core.$ZodIssue;

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "unrecognized_keys": {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      return `is not a known name.${suggestion(issue.keys[0], known)}`;
    }
    case "invalid_value":
      return `must be one of ${issue.values.join(", ")}, not ${quote(issue.input)}`;
    case "invalid_type": {
      if (issue.input === undefined) return "is required";
      const names: Record<string, string> = { array: "a list", object: "an object", int: "a whole number" };
      return `must be ${names[issue.expected] ?? `a ${issue.expected}`}, not ${quote(issue.input)}`;
    }
    case "too_big":
      return issue.origin === "array" ? `may hold at most ${issue.maximum} items` : undefined;
    case "too_small":
      return issue.origin === "array" ? `needs at least ${issue.minimum} item(s)` : undefined;
    default:
      return undefined;
  }
}

/** The one issue most worth reporting: a misspelt name explains a missing one. */
function chief(issues: Issue[]): Issue {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code === "unrecognized_keys") return { ...issue, path: [...issue.path, issue.keys[0].slice(0, 100)] };
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return issue;
  // The alternative that got farthest is the one that the user meant.
  const inner = issue.errors.map(chief).reduce((a, b) => (b.path.length > a.path.length ? b : a));
  const hasOwnMessage = issue.message !== "Invalid input";
  return inner.path.length === 0 && hasOwnMessage ? issue : { ...inner, path: [...issue.path, ...inner.path] };
}

/** Validates inputs and fills in defaults, or throws one `InputError` that names the field. */
export function parseInputs<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const result = schema.safeParse(value, { error: describe, jitless: true });
  if (result.success) return result.data;
  const { path, message } = chief(result.error.issues);
  throw new InputError(/[.?]$/.test(message) ? message : `${message}.`, toDotPath(path) || "inputs");
}
