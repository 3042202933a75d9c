// What is measured against what, and the targets. A row's `workload` names a function of workloads/index.js.
import { arrayRows } from "./arrays.js";
import { formatRows } from "./formats.js";
import { messageRows } from "./messages.js";
import { recordRows } from "./records.js";

export const rows = [...recordRows, ...messageRows, ...arrayRows, ...formatRows];
