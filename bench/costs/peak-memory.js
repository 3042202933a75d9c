// Loaded into a process with --import: writes its peak resident bytes to descriptor 3 as it exits.
import { writeSync } from "node:fs";

process.on("exit", () => writeSync(3, String(process.resourceUsage().maxRSS * 1024)));
