// Sites on the bundled terrain.
export const SUMMIT = { name: "Summit", lat: 36.5658, lon: -84.2725, heightM: 20, frequencyMHz: 868, eirpW: 0.5 };
export const VALLEY = { name: "Valley", lat: 36.625, lon: -84.175, heightM: 10 };

const NODE = { heightM: 15, frequencyMHz: 868, powerW: 0.1, gainDbi: 5 };

export const NETWORK = [
  { name: "Summit", lat: 36.5658, lon: -84.2725, ...NODE },
  { name: "Valley", lat: 36.625, lon: -84.175, ...NODE },
  { name: "North", lat: 36.665, lon: -84.29, ...NODE },
  { name: "South", lat: 36.52, lon: -84.2, ...NODE },
];
