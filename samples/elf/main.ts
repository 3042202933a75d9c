import { readFileSync } from "node:fs";
import { causeOf, exitWhenOutputFails, readArguments, refuseUsage, userPath } from "../command.js";
import { readElf } from "./elf.js";
import { sectionTable } from "./table.js";

const USAGE = `Usage: npm run elf -- [--json] FILE

Lists the sections of an ELF file, 32- or 64-bit, in either byte order.
  --json   print JSON, with 64-bit values as decimal strings (run npm with --silent to get nothing else)`;

function withDecimalBigints(_: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}

exitWhenOutputFails("elf");
const { file, hasOption: asJson } = readArguments("elf", "json", USAGE);
if (file === undefined) refuseUsage("elf", "expected a file");
try {
  const elf = readElf(readFileSync(userPath(file, "elf")));
  console.log(asJson ? JSON.stringify(elf, withDecimalBigints, 2) : sectionTable(elf));
} catch (error) {
  console.error(`elf: ${file}: ${causeOf(error)}`);
  process.exitCode = 1;
}
