/** Something that the user should know before trusting a result. Codes are kebab-case and stable. */
export interface Warning {
  code: string;
  message: string;
}

/** The warnings in order, each one once. */
export function distinctWarnings(warnings: Iterable<Warning>): Warning[] {
  const byText = new Map<string, Warning>();
  for (const warning of warnings) byText.set(`${warning.code} ${warning.message}`, warning);
  return [...byText.values()];
}
