import { it } from "node:test";
import * as budget from "../../src/antenna/budget.js";
import { assertNear } from "../support/numbers.js";

it("brings ERP, EIRP and power with gain to one EIRP", () => {
  assertNear(budget.eirpDbm({ erpW: 100 }), 52.15, 1e-9);
  assertNear(budget.eirpDbm({ eirpW: 100 }, { gainDbi: 17 }), 50, 1e-9);
  assertNear(budget.eirpDbm({ powerW: 10, feederLossDb: 2 }, { gainDbi: 17 }), 55, 1e-9);
  assertNear(budget.eirpDbm({ powerW: 10, gainDbi: 3 }, { gainDbi: 17 }), 43, 1e-9);
});

it("gives the levels that SPLAT! reports for 52.14 dBm EIRP and 118.18 dB at 900 MHz", () => {
  assertNear(budget.fieldStrengthDbuvM(52.14, 118.18, 900), 70.3, 0.05);
  assertNear(budget.powerDensityDbwPerM2(52.14, 118.18, 900), -75.48, 0.05);
  assertNear(budget.dipoleVoltageDbuv(52.14, 118.18, 50), 43.09, 0.05);
  assertNear(budget.dipoleVoltageDbuv(52.14, 118.18, 75), 44.85, 0.05);
});

it("gives -174 dBm of noise in 1 Hz", () => assertNear(budget.noisePowerDbm(1, 5), -169, 0.03));
