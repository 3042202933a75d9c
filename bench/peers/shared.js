/** The byte order of this process's input, known at load, when the libraries build their schemas. */
export const isLittle = process.env.BENCH_ORDER === "little";

/** The five fields that the reading rows add up. A process loads one library, so this sees one shape. */
export const weigh = (flow) => flow.sport - flow.dport + flow.ttl + flow.length + flow.source;
