// The module that `module.register` loads.
import * as hooks from "./hooks.js";
import { reportThrough } from "./watch.js";

export const initialize = reportThrough;
export const resolve = hooks.resolve;
export const load = hooks.loadOffThread;
