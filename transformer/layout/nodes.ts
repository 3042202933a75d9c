// The constructors of nodes. Each works out the node's metrics.
export * from "./kinds/collections.js";
export * from "./kinds/composites.js";
export * from "./kinds/delimited.js";
export * from "./kinds/formats.js";
export * from "./kinds/scalars.js";
export * from "./kinds/sequences.js";
