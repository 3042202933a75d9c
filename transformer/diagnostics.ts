/**
 * Every compile-time message. Each says what is wrong and what to write; `at` is the field or type at fault.
 * Advice that would change which bytes are read says so, or says which formats it suits.
 * A message's number is its position here, so new ones go at the end.
 */
export const catalogue = {
  "unsized-number": (at: string, type: string) =>
    `'${at}' is a plain ${type}, which has no size. Use ${type === "bigint" ? "u64, i64, u128 or i128" : "u8, u16, u32, f64 or another sized type"}.`,
  "unsupported-type": (at: string, type: string, advice: string) =>
    `'${at}' has ${at === type ? "" : `type '${type}', which has `}no layout. Use ${advice}.`,
  "unsupported-member": (at: string, what: string) =>
    `'${at}' is ${what}, but a layout holds only named fields. If it is stored, declare it as a named field; if not, remove it and write a function that takes the view.`,
  "optional-field": (at: string) =>
    `'${at}' is optional, but its bytes are always there. Remove the '?'. If only some records have it, say which with If<"condition", T>. Option<T> is another format: it stores a 0/1 byte first.`,
  "recursive-layout": (at: string, name: string) =>
    `'${at}' makes '${name}' contain itself, so it has no size. Say where that ends: put the inner one behind a Sized, an If, a Switch, an At or a list of variable length. Ref<${name}> is another format: it stores an offset instead.`,
  "unresolved-type": (at: string, name: string) =>
    `'${at}' depends on the type parameter '${name}', which is unknown here. Take a Layout<${name}> as a parameter, and pass layout<…>() where the type is known.`,
  "function-as-value": (name: string) =>
    `'${name}' is replaced at compile time, so it can only be called. Use layout<T>().${name} as a value, or wrap the call in a function.`,
  "missing-type": (name: string) => `'${name}' needs a type argument. Write ${name}<MyLayout>(…).`,
  "unfinished-bits": (at: string, missing: number) =>
    `'${at}' ends a run of bit fields inside a byte. If the rest of that byte is unused, add a field of Bits<${missing}> after it; if the next field starts there, make that a bit field too.`,
  "bit-width": (at: string, width: string, most: number) =>
    `'${at}' is ${width} bits wide, but must be from 1 to ${most}. Correct the width, or split it into fields whose widths add up to the stored one.`,
  "misplaced-type": (at: string, type: string) =>
    `'${at}' uses ${type}, which can only be a struct's own field. Put it in an interface that extends NoCopy with the same byte order.`,
  "nested-option": (at: string) =>
    `'${at}' is an Option of an Option, and both would read as null. Put the inner one in a struct with the same byte order and repr.`,
  "bad-argument": (at: string, what: string, expected: string) =>
    `'${at}' has an unusable ${what}. Use ${expected}.`,
  "value-too-large": (at: string, value: string, expected: string) =>
    `'${at}' has the value ${value}, but its storage takes ${expected}. Correct the value${expected.startsWith("utf8") ? ', or use "latin1" for one byte to each character' : ""}. A wider storage type would move the fields after it.`,
  "merged-interface": (name: string) =>
    `'${name}' is declared in more than one file, so its fields have no order. Declare it in one, or extend it.`,
  "multiple-bases": (name: string) =>
    `'${name}' has more than one base, so its byte order and field order are unclear. Extend one, and nest the others as fields: each keeps its byte order and, under repr: "C", its padding.`,
  "redeclared-field": (at: string) =>
    `'${at}' is declared twice, so it has no single place. Rename one if both are stored, or else remove one.`,
  "integer-name": (at: string) =>
    `'${at}' is named like an array index, so objects would not keep it in order. Start its name with a letter.`,
  "reserved-name": (at: string, name: string) =>
    `'${at}' is named '${name}', which views use themselves. Rename it.`,
  "bad-option": (at: string, option: string, expected: string) =>
    `'${at}' has an unusable '${option}'. Use ${expected}.`,
  "unknown-length": (at: string, name: string) =>
    `'${at}' takes its length from '${name}', which is not an earlier integer field of the same struct. Name one that is stored earlier (a header can be a base interface). A prefix type such as u16 suits only a length that is stored just before the data.`,
  "field-after-rest": (at: string, rest: string) =>
    `'${at}' follows '${rest}', which takes the rest of the source. Give '${rest}' its length if the format has one, or leave room for a trailer with a formula such as "$rest - 4". The 'tails' option is another format: it stores '${rest}' behind the other fields.`,
  "variable-size": (at: string, use: string) =>
    `'${at}' has a variable size, but ${use} needs a fixed one. Use measure<T>() and encode<T>(), or numeric lengths if the format fixes them.`,
  "bad-item": (at: string, problem: string) =>
    `'${at}' has items that ${problem}, so they cannot be counted. Give the item the size or length that it has in the format.`,
  "untagged-union": (at: string, problem: string) =>
    `'${at}' is a union whose members cannot be told apart: ${problem}. If the format starts each with a tag, declare those as different Consts in the same storage. If an earlier field says which it is, use Switch.`,
  "limit-exceeded": (at: string, limit: string) =>
    `'${at}' exceeds the limit of ${limit}. Split it into smaller layouts.`,
  "unknown-path": (name: string, path: string) =>
    `'${name}' has no field ${path} at a fixed whole-byte offset. Name a field that is no bit field and follows no variable-length one, such as "ip.options[2]".`,
  "endian-required": (name: string) =>
    `'${name}' has a dynamic byte order. Pass "big", "little", "native" or "swapped" as the last argument.`,
  "endian-refused": (name: string) =>
    `'${name}' has its own byte order. Remove the endian argument, or declare it NoCopy<"dynamic">.`,
  "literal-out-of-range": (at: string, value: string, expected: string) =>
    `'${at}' cannot hold ${value}. Write ${expected}. Another type for the field would change the format.`,
  "unsupported-rest": (where: string) =>
    `A rest element cannot collect a view's fields ${where}. Bind the view to a name, and destructure that in a statement.`,
  "runtime-unreachable": (name: string) =>
    `'${name}' compiles to code that imports "nocopy", which this file cannot resolve. Add nocopy to this package's dependencies.`,
  "mixed-union": (at: string) =>
    `'${at}' is a union of types that are stored differently, and no tag says which one is there. Use one of them. For a byte order that is known only at run time, use NoCopy<"dynamic">.`,
  "missing-tag": (at: string, tag: string, values: string) =>
    `'${at}' is a union, so its value must say which member it is. Add '${tag}', as one of ${values}.`,
  "javascript-call": (name: string) =>
    `'${name}' needs a type argument, which a JavaScript file cannot give. Move the call to a TypeScript file, or export layout<MyLayout>() from one and ${name === "layout" ? "import that here" : `call its ${name} method here`}.`,
  "bad-formula": (at: string, formula: string, problem: string) =>
    `'${at}' has the formula ${JSON.stringify(formula)}, which ${problem}.`,
  "needs-context": (name: string, at: string, read: string, needed: string) =>
    `'${name}' cannot stand alone, since '${at}' reads ${read}. Use it inside ${needed}.`,
  "unsupported-operation": (name: string, operation: string, reason: string) =>
    `'${name}' cannot be given to ${operation}, since ${reason}.`,
} satisfies Record<string, (...details: never[]) => string>;

export type Code = keyof typeof catalogue;

/** A catalogue entry with its details filled in. */
export interface Fault {
  readonly code: Code;
  readonly number: number;
  readonly message: string;
}

const FIRST_NUMBER = 770001;
// Users' names are quoted in messages, and must not add lines or terminal escapes to them.
const CONTROL = /[\p{Cc}\u2028\u2029]/gu;

export function fault<C extends Code>(code: C, ...details: Parameters<(typeof catalogue)[C]>): Fault {
  const text = (catalogue[code] as (...details: unknown[]) => string)(...details);
  const printable = text.replace(CONTROL, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
  return {
    code,
    number: FIRST_NUMBER + Object.keys(catalogue).indexOf(code),
    message: `nocopy(${code}): ${printable}`,
  };
}
