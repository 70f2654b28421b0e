// Form fields that edit an object in place, and the service's refusals beside them.
import { Refusal } from "./api.js";
import { element } from "./dom.js";
import type { Values } from "./plan.js";

export interface FieldSpec {
  label: string;
  owner: object;
  key: string;
  /** As the service names it in a refusal. The key, unless given. */
  name?: string;
  kind?: "text" | "switch";
  choices?: Record<string, string>;
  slider?: [least: number, most: number, step: number];
  hint?: string;
}

/** `isMoving` while a slider is held. */
export type OnEdit = (spec: FieldSpec, isMoving: boolean) => void;

let fieldCount = 0;

/** What is no number stays text, so that the service refuses it by name. "1,000" may mean two things. */
function numberOf(text: string): number | string | undefined {
  if (text.trim() === "") return undefined;
  const value = Number(text.replace("−", "-").replace(/,(?!\d{3}$)/, "."));
  return Number.isFinite(value) ? value : text;
}

export function field(spec: FieldSpec, onEdit: OnEdit): HTMLElement {
  const { label, key, name = key, kind, choices, slider, hint = "" } = spec;
  const owner = spec.owner as Values;
  const id = `field-${fieldCount++}`;
  const options = Object.entries(choices ?? {}).map(([value, title]) => element("option", { value }, title));
  const control = choices
    ? element("select", { id, name }, ...options)
    : element("input", {
        id,
        name,
        placeholder: hint,
        type: kind === "switch" ? "checkbox" : "text",
        checked: owner[key] === true,
      });
  control.value = String(owner[key] ?? "");
  control.setAttribute("aria-describedby", `${id}-error`);
  const parts: HTMLElement[] = [element("label", { htmlFor: id }, label), control];
  let range: HTMLInputElement | undefined;
  function store(isMoving: boolean): void {
    const isText = choices || kind === "text";
    const value =
      kind === "switch"
        ? (control as HTMLInputElement).checked
        : isText
          ? control.value || undefined
          : numberOf(control.value);
    if (value === undefined) delete owner[key];
    else owner[key] = value;
    if (range) range.value = String(value);
    onEdit(spec, isMoving);
  }
  control.addEventListener("change", () => store(false));
  if (slider) {
    const [min, max, step] = slider.map(String);
    const bar = element("input", {
      type: "range",
      min,
      max,
      step,
      value: control.value,
      ariaLabel: `${label}, slider`,
    });
    for (const type of ["input", "change"]) {
      bar.addEventListener(type, () => {
        control.value = bar.value;
        store(type === "input");
      });
    }
    range = bar;
    parts.push(bar);
  }
  return element(
    "div",
    { className: "field" },
    ...parts,
    element("p", { id: `${id}-error`, className: "error", role: "alert" }),
  );
}

export function clearFaults(within: HTMLElement): void {
  for (const note of within.querySelectorAll(".error")) note.textContent = "";
  for (const control of within.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
}

/** Beside the field that the refusal names, or the first field within it, or else in `elsewhere`. */
export function showFault(within: HTMLElement, error: unknown, elsewhere: HTMLElement): void {
  const { message } = error as Error;
  const name = error instanceof Refusal ? error.field : "";
  const controls = [...within.querySelectorAll<HTMLInputElement>(".field [name]")];
  const control = [name, `${name}.lat`].map((one) => controls.find((other) => other.name === one)).find(Boolean);
  const note = control?.parentElement?.querySelector(".error") ?? elsewhere;
  note.textContent = control && message.startsWith(`${name}: `) ? message.slice(name.length + 2) : message;
  control?.setAttribute("aria-invalid", "true");
  control?.closest("details")?.setAttribute("open", "");
  note.scrollIntoView({ block: "nearest" });
}
