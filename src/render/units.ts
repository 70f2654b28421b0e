import { M_PER_FOOT, M_PER_MILE } from "../geo/units.js";
import type { TerrainInputs } from "../inputs/common.js";

export interface Unit {
  symbol: string;
  /** As SPLAT!'s reports spell it. */
  word: string;
  sizeM: number;
}

export type UnitSystem = TerrainInputs["units"];

export const UNITS: Record<UnitSystem, { height: Unit; distance: Unit }> = {
  metric: {
    height: { symbol: "m", word: "meters", sizeM: 1 },
    distance: { symbol: "km", word: "kilometers", sizeM: 1000 },
  },
  imperial: {
    height: { symbol: "ft", word: "feet", sizeM: M_PER_FOOT },
    distance: { symbol: "mi", word: "miles", sizeM: M_PER_MILE },
  },
};
