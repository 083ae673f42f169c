import { parentPort, workerData } from "node:worker_threads";
import type { ToWorker } from "../messages.ts";
import { Scheduler } from "./scheduler.ts";

const scheduler = new Scheduler(workerData as Int32Array, (message) => parentPort?.postMessage(message));
parentPort?.on("message", (message: ToWorker) => scheduler.receive(message));
