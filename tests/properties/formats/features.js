// Names for the constructs that the generator is to produce, so that a test can tell if one has dropped out.
import { termsOf } from "./formula.js";
import { VARINT_FORMS } from "./scalar-generator.js";
import { formulaOf } from "./types.js";

const LENGTHS = ["fixed", "formula", "prefix", "isRest"];

export const FEATURES = [
  ...["if", "switch", "option", "order", "tuple", "union", "pad formula", "at source", "at struct"],
  ...["big", "little", "native", "dynamic", "recursion", "wide bits", "varint prefix"],
  ...["text", "octets", "list"].flatMap((kind) => LENGTHS.map((length) => `${kind} ${length}`)),
  ...["sized fixed", "sized formula", "sized prefix", "list until", "text isTerminated"],
  ...VARINT_FORMS,
  ...["text", "varint"].flatMap((storage) =>
    ["Const", "Enum", "Open"].map((name) => `${name} in ${storage}`),
  ),
  ...["$parent", "$root", "$offset", "$position", "$rest", "$index", "$item", ".field", "[index]", ".length"],
];

function featuresOfPath({ steps: [first, ...steps] }) {
  const nameOf = (step) => (typeof step === "string" ? ".field" : "lengthIn" in step ? ".length" : "[index]");
  return first === "$parent" || first === "$root" ? [first] : [first, ...steps.map(nameOf)];
}

export function featuresOf(type) {
  const { kind, length = {}, values, offered, form } = type;
  const restriction = offered ? "Open" : values && (values.length === 1 ? "Const" : "Enum");
  const paths = formulaOf(type) ? termsOf(formulaOf(type)).filter(({ steps }) => steps) : [];
  return [
    kind,
    form,
    type.endian,
    `${kind} ${type.from}`,
    `${restriction} in ${form ? "varint" : kind}`,
    type.isRecursive && "recursion",
    type.isBitField && type.bits > 53 && "wide bits",
    length.prefix?.form && "varint prefix",
    ...Object.keys(length).map((key) => `${kind} ${key}`),
    ...paths.flatMap(featuresOfPath),
  ];
}
