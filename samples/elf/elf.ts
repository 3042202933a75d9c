// Reads an ELF file's header and section table.
import {
  layout,
  NoCopyError,
  sizeOf,
  tryView,
  view,
  type CStr,
  type Layout,
  type u32,
  type u64,
} from "nocopy";
import { MAGIC, type AnyWord, type FileHeader, type Identity, type SectionHeader } from "./headers.js";

/** Words are numbers in a 32-bit file and bigints in a 64-bit one. */
export interface Section {
  readonly name: string;
  readonly type: number;
  readonly addr: number | bigint;
  readonly offset: number | bigint;
  readonly size: number | bigint;
}

export interface Elf {
  readonly class: 32 | 64;
  readonly endian: "little" | "big";
  readonly type: number;
  readonly machine: number;
  readonly entry: bigint;
  readonly phnum: number;
  readonly shnum: number;
  readonly shstrndx: number;
  readonly sections: readonly Section[];
}

interface ElfClass<Word extends AnyWord> {
  readonly bits: 32 | 64;
  readonly header: Layout<FileHeader<Word>>;
  readonly section: Layout<SectionHeader<Word>>;
}

const ELF32: ElfClass<u32> = {
  bits: 32,
  header: layout<FileHeader<u32>>(),
  section: layout<SectionHeader<u32>>(),
};
const ELF64: ElfClass<u64> = {
  bits: 64,
  header: layout<FileHeader<u64>>(),
  section: layout<SectionHeader<u64>>(),
};

/** In a 16-bit field of the file header: the real value is in section 0. */
const EXTENDED = 0xffff;

/** Checked in bigints, because a damaged file may give any 64-bit offset. */
function slice(file: Uint8Array, what: string, offset: number | bigint, size: number | bigint): Uint8Array {
  const end = BigInt(offset) + BigInt(size);
  if (end > file.length)
    throw new Error(`the file is cut short: ${what} ends at byte ${end} of ${file.length}`);
  return file.subarray(Number(offset), Number(end));
}

function nameAt(names: Uint8Array, offset: number): string {
  // ELF sets no encoding. Latin-1 keeps every byte of a name that is not UTF-8.
  const raw = tryView<CStr<"latin1">>(names, offset);
  if (raw === undefined)
    throw new Error(`the section name at ${offset} runs past the ${names.length} bytes of names`);
  try {
    return view<CStr>(names, offset);
  } catch (error) {
    if (error instanceof NoCopyError && error.code === "invalid") return raw;
    throw error;
  }
}

function readSections<Word extends AnyWord>(
  file: Uint8Array,
  section: Layout<SectionHeader<Word>>,
  header: FileHeader<Word>,
  endian: Elf["endian"],
): SectionHeader<Word>[] {
  const { sectionsOffset, sectionSize: stride } = header;
  if (!sectionsOffset) return [];
  if (stride < section.sizeOf())
    throw new Error(`a section header needs ${section.sizeOf()} bytes, but the file gives it ${stride}`);
  const count =
    header.sectionCount ||
    section.view(slice(file, "section header 0", sectionsOffset, stride), 0, endian).size;
  const table = slice(file, "the section table", sectionsOffset, BigInt(count) * BigInt(stride));
  return Array.from({ length: Number(count) }, (_, i) => section.view(table, i * stride, endian));
}

function read<Word extends AnyWord>(file: Uint8Array, elfClass: ElfClass<Word>, endian: Elf["endian"]): Elf {
  const header = elfClass.header.view(slice(file, "the file header", 0, elfClass.header.sizeOf()), 0, endian);
  const sections = readSections(file, elfClass.section, header, endian);
  const first = sections.at(0);
  const namesIndex = first && header.namesIndex === EXTENDED ? first.link : header.namesIndex;

  let names: Uint8Array | undefined;
  if (first && namesIndex !== 0) {
    const section = sections.at(namesIndex);
    if (!section)
      throw new Error(
        `the section names are in section ${namesIndex}, but there are only ${sections.length}`,
      );
    names = slice(file, "the table of section names", section.offset, section.size);
  }
  return {
    class: elfClass.bits,
    endian,
    type: header.type,
    machine: header.machine,
    entry: BigInt(header.entry),
    phnum: first?.info && header.segmentCount === EXTENDED ? first.info : header.segmentCount,
    shnum: sections.length,
    shstrndx: namesIndex,
    sections: sections.map(({ name, type, address, offset, size }) => ({
      name: names ? nameAt(names, name) : "",
      type,
      addr: address,
      offset,
      size,
    })),
  };
}

/** Throws an error that names the cause if the file is cut, damaged or of another format. */
export function readElf(file: Uint8Array): Elf {
  if (file.length === 0) throw new Error("the file is empty");
  if (tryView<u32>(file, 0, "big") !== MAGIC)
    throw new Error("the file is not ELF: it does not start with 7f 45 4c 46");
  const identity = view<Identity>(slice(file, "the file header", 0, sizeOf<Identity>()));
  const endian = identity.encoding === 1 ? "little" : "big";
  return identity.class === 1 ? read(file, ELF32, endian) : read(file, ELF64, endian);
}
