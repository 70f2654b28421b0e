import { parentPort } from "node:worker_threads";
import { type Assignment, sweepSectors } from "./instance.js";

parentPort?.on("message", (assignment: Assignment) => parentPort?.postMessage(sweepSectors(assignment)));
