// The costs other than time per record. Each gives lines of `{ title, measured, target, isMet }`, and
// those that docs/performance.md shows have a `headline` of label, value and limit.
import { measureBuildTime } from "./build-time.js";
import { measureBundle } from "./bundle.js";
import { measureOutput } from "./output.js";
import { measureStream } from "./stream.js";
import { measureTools } from "./tools.js";

export const costs = [
  { id: "bundle", measure: measureBundle },
  { id: "output", measure: measureOutput },
  { id: "stream", measure: measureStream },
  { id: "build", measure: measureBuildTime },
  { id: "tools", measure: measureTools },
];
