// An ELF file's sections as a table, for people.
import type { Elf } from "./elf.js";

const FILE_TYPES = ["file of no type", "relocatable object", "executable", "shared object", "core dump"];

const SECTION_TYPES = new Map([
  ..."NULL PROGBITS SYMTAB STRTAB RELA HASH DYNAMIC NOTE NOBITS REL SHLIB DYNSYM".split(" ").entries(),
  [14, "INIT_ARRAY"],
  [15, "FINI_ARRAY"],
  [16, "PREINIT_ARRAY"],
  [17, "GROUP"],
  [18, "SYMTAB_SHNDX"],
  [19, "RELR"],
  [0x6ffffff6, "GNU_HASH"],
  [0x6ffffffd, "VERDEF"],
  [0x6ffffffe, "VERNEED"],
  [0x6fffffff, "VERSYM"],
]);

function hex(value: number | bigint, digits = 0): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

/** A name comes from the file, and must not steer the terminal. */
function printable(name: string): string {
  return name.replace(/\p{C}/gu, (character) => `\\u{${character.codePointAt(0)!.toString(16)}}`);
}

export function sectionTable(elf: Elf): string {
  const kind = FILE_TYPES.at(elf.type) ?? `file of type ${hex(elf.type)}`;
  const title = `${elf.class}-bit ${elf.endian}-endian ${kind} for machine ${elf.machine}, entry ${hex(elf.entry)}`;
  if (elf.sections.length === 0) return `${title}\n\nThere are no sections.`;

  const rows = [
    ["Nr", "Name", "Type", "Address", "Offset", "Size"],
    ...elf.sections.map(({ name, type, addr, offset, size }, i) => [
      String(i),
      printable(name),
      SECTION_TYPES.get(type) ?? hex(type),
      hex(addr, elf.class / 4),
      String(offset),
      String(size),
    ]),
  ];
  const widths = rows[0].map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  const isText = [false, true, true, true, false, false];
  const lines = rows.map((row) =>
    row.map((cell, i) => (isText[i] ? cell.padEnd(widths[i]) : cell.padStart(widths[i]))).join("  "),
  );
  return `${title}\n\n${lines.join("\n")}`;
}
