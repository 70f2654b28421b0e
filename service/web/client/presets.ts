// Typical equipment, as a place to start. None of it says what a licence allows.
import type { Plan, Values } from "./plan.js";

interface Preset {
  title: string;
  radio: [frequencyMHz: number, powerW: number, gainDbi: number, heightM: number, polarization?: string];
  receiver: [heightM: number, gainDbi: number, sensitivityDbm: number, bandwidthHz: number];
  radiusKm: number;
  /** Broadcasts are planned by field strength. */
  fieldStrengthDbuvM?: number;
}

export const PRESETS: Record<string, Preset> = {
  "lora-868": { title: "LoRa 868", radio: [868, 0.025, 2, 15], receiver: [2, 0, -130, 125e3], radiusKm: 12 },
  "lora-915": { title: "LoRa 915", radio: [915, 1, 3, 15], receiver: [2, 0, -130, 250e3], radiusKm: 20 },
  vhf: { title: "Amateur VHF", radio: [146, 25, 6, 20], receiver: [1.5, -3, -116, 12.5e3], radiusKm: 60 },
  uhf: { title: "Amateur UHF", radio: [440, 25, 8, 20], receiver: [1.5, 0, -116, 12.5e3], radiusKm: 40 },
  fm: {
    title: "FM broadcast",
    radio: [98, 1000, 5, 60],
    receiver: [10, 0, -85, 200e3],
    radiusKm: 70,
    fieldStrengthDbuvM: 60,
  },
  dtv: {
    title: "Digital TV",
    radio: [600, 5000, 12, 150, "horizontal"],
    receiver: [10, 12, -84, 6e6],
    radiusKm: 90,
    fieldStrengthDbuvM: 41,
  },
  wifi: { title: "5.8 GHz link", radio: [5800, 0.2, 23, 15], receiver: [10, 23, -75, 20e6], radiusKm: 15 },
};

export function presetRadio(name: string): Values {
  const [frequencyMHz, powerW, gainDbi, heightM, polarization = "vertical"] = PRESETS[name].radio;
  return { heightM, frequencyMHz, powerW, gainDbi, polarization };
}

export function applyPreset(plan: Plan): void {
  const { receiver, radiusKm, fieldStrengthDbuvM } = PRESETS[plan.preset];
  const [receiverHeightM, receiverGainDbi, sensitivityDbm, bandwidthHz] = receiver;
  for (const transmitter of plan.transmitters) Object.assign(transmitter, presetRadio(plan.preset));
  Object.assign(plan.sweep, { radiusKm, receiverHeightM, receiverGainDbi, bandwidthHz });
  plan.sensitivityDbm = sensitivityDbm;
  plan.threshold = fieldStrengthDbuvM;
  plan.show = fieldStrengthDbuvM ? "field-strength" : "received-power";
}

export function newPlan(): Plan {
  const plan: Plan = {
    preset: "lora-868",
    show: "",
    transmitters: [],
    common: { model: "itm" },
    sweep: {},
    isLive: true,
    showsLinks: false,
    receiver: {},
  };
  applyPreset(plan);
  return plan;
}
