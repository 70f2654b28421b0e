type Child = Node | string;

export const byId = <T extends HTMLElement = HTMLElement>(id: string): T => document.getElementById(id) as T;

/** Strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const table = (rows: string[][]): HTMLElement =>
  element("table", {}, ...rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell)))));

export const warningItems = (warnings: { message: string }[]): HTMLElement[] =>
  warnings.map(({ message }) => element("li", {}, message));

export const withUnit = (value: number | null, unit: string, digits = 1): string =>
  value === null ? "–" : `${value.toFixed(digits)} ${unit}`;
