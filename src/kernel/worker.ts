import { parentPort } from "node:worker_threads";
import { type Assignment, sweepSectors } from "./instance.js";

parentPort?.on("message", async (assignment: Assignment) => parentPort?.postMessage(await sweepSectors(assignment)));
