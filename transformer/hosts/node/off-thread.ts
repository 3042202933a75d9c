// The module that `module.register` loads.
import * as hooks from "./hooks.js";

export const resolve = hooks.resolve;
export const load = hooks.loadOffThread;
