// A WebAssembly module, after the "WebAssembly Core Specification" 2.0, chapter 5, with shared memories and tags.
// The instructions of a function stay as bytes.
import { layout } from "nocopy";
import type { Bits, bool, Bytes, Const, Enum, f32, f64, Flag, i32, i64, If, Layout, List } from "nocopy";
import type { NoCopy, Sized, Str, Switch, u8, u32, Until, Varint } from "nocopy";

export interface Wasm extends NoCopy<"little"> {
  magic: Const<"\0asm", Str<4>>;
  version: Const<1, u32>;
  sections: List<Section>;
}

export interface Section extends NoCopy<"little"> {
  id: Enum<SectionId, u8>;
  contents: Sized<Switch<"id", Contents>, Varint>;
}

export enum SectionId {
  Custom,
  Type,
  Import,
  Function,
  Table,
  Memory,
  Global,
  Export,
  Start,
  Element,
  Code,
  Data,
  DataCount,
  Tag,
}

export interface Contents {
  [SectionId.Custom]: Custom;
  [SectionId.Type]: Vec<FunctionType>;
  [SectionId.Import]: Vec<Import>;
  [SectionId.Function]: Vec<Index>;
  [SectionId.Table]: Vec<TableType>;
  [SectionId.Memory]: Vec<Limits>;
  [SectionId.Global]: Vec<Global>;
  [SectionId.Export]: Vec<Export>;
  [SectionId.Start]: Index;
  [SectionId.Element]: Vec<ElementSegment>;
  [SectionId.Code]: Vec<Sized<Code, Varint>>;
  [SectionId.Data]: Vec<DataSegment>;
  [SectionId.DataCount]: Varint;
  [SectionId.Tag]: Vec<TagType>;
}

type Vec<T> = List<T, Varint>;
type Name = Str<Varint>;
type Index = Varint;

export enum ValueType {
  I32 = 0x7f,
  I64 = 0x7e,
  F32 = 0x7d,
  F64 = 0x7c,
  V128 = 0x7b,
  FuncRef = 0x70,
  ExternRef = 0x6f,
}

export enum ExternKind {
  Function,
  Table,
  Memory,
  Global,
  Tag,
}

export interface Custom extends NoCopy<"little"> {
  name: Name;
  bytes: Bytes;
}

export interface FunctionType extends NoCopy<"little"> {
  form: Const<0x60, u8>;
  parameters: Vec<Enum<ValueType, u8>>;
  results: Vec<Enum<ValueType, u8>>;
}

export interface Limits extends NoCopy<"little"> {
  hasMax: Flag;
  isShared: Flag;
  reserved: Const<0, Bits<6>>;
  min: Varint;
  max?: If<"hasMax", Varint>;
}

export interface TableType extends NoCopy<"little"> {
  type: Enum<ValueType, u8>;
  limits: Limits;
}

export interface GlobalType extends NoCopy<"little"> {
  type: Enum<ValueType, u8>;
  isMutable: bool;
}

export interface TagType extends NoCopy<"little"> {
  attribute: Const<0, u8>;
  type: Index;
}

export interface Import extends NoCopy<"little"> {
  module: Name;
  name: Name;
  kind: Enum<ExternKind, u8>;
  type: Switch<
    "kind",
    {
      [ExternKind.Function]: Index;
      [ExternKind.Table]: TableType;
      [ExternKind.Memory]: Limits;
      [ExternKind.Global]: GlobalType;
      [ExternKind.Tag]: TagType;
    }
  >;
}

export interface Export extends NoCopy<"little"> {
  name: Name;
  kind: Enum<ExternKind, u8>;
  index: Index;
}

export interface Global extends GlobalType {
  initial: ConstantExpression;
}

type ConstantExpression = List<Instruction, Until<"$item.opcode == 0x0b">>;

export interface Instruction extends NoCopy<"little"> {
  opcode: u8;
  operand: Switch<
    "opcode",
    {
      0x0b: Bytes<0>; // end
      0x23: Index; // global.get
      0x41: Varint<i32>; // i32.const
      0x42: Varint<i64>; // i64.const
      0x43: f32; // f32.const
      0x44: f64; // f64.const
      0xd0: Enum<ValueType, u8>; // ref.null
      0xd2: Index; // ref.func
      0xfd: [Const<12, Varint>, Bytes<16>]; // v128.const
    }
  >;
}

export interface ElementSegment extends NoCopy<"little"> {
  mode: Enum<0 | 1 | 2 | 3 | 4 | 5 | 6 | 7, Varint>;
  table?: If<"(mode & 3) == 2", Index>;
  offset?: If<"!(mode & 1)", ConstantExpression>;
  /** 0 before indices, and a reference type before expressions. */
  type?: If<"mode & 3", u8>;
  items: Switch<"mode & 4", { 0: Vec<Index>; 4: Vec<ConstantExpression> }>;
}

export interface Code extends NoCopy<"little"> {
  locals: Vec<[count: Varint, type: Enum<ValueType, u8>]>;
  instructions: Bytes;
}

export interface DataSegment extends NoCopy<"little"> {
  mode: Enum<0 | 1 | 2, Varint>;
  memory?: If<"mode == 2", Index>;
  offset?: If<"mode != 1", ConstantExpression>;
  bytes: Bytes<Varint>;
}

export const wasm: Layout<Wasm> = layout<Wasm>();
