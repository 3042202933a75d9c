// Random layouts, each with a reference codec that works on strings of bits and shares nothing with the product.
// A type has its TypeScript text `ts`, a `sample()`, `encode(value, little)` giving an array of bytes,
// `decode(input, little)`, and the `leaves` that a program can assign to.

export class Refused extends Error {}

export class Input {
  constructor(bytes) {
    this.bytes = [...bytes];
  }
  take(count) {
    if (count < 0 || count > this.bytes.length) throw new Refused("bounds");
    return this.bytes.splice(0, count);
  }
}

function check(isValid, value) {
  if (!isValid) throw new Refused("invalid");
  return value;
}

const inOrder = (bytes, little) => (little ? [...bytes].reverse() : bytes);
const toBits = (bytes, little) =>
  inOrder(bytes, little)
    .map((byte) => byte.toString(2).padStart(8, "0"))
    .join("");
const toBytes = (bits, little) =>
  inOrder(
    (bits.match(/.{8}/g) ?? []).map((byte) => parseInt(byte, 2)),
    little,
  );
const isLittleHost = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
const leaf = (type) => ({ ...type, leaves: [{ path: [], type }] });
const under = (key, type) => (type.leaves ?? []).map((each) => ({ ...each, path: [key, ...each.path] }));

/** A value held in `width` bits, which may be whole bytes or part of a run. */
function bitValue(type) {
  return leaf({
    ...type,
    encode: (value, little) => toBytes(type.toBits(value), little),
    decode: (input, little) => type.fromBits(toBits(input.take(type.width / 8), little)),
  });
}

export function createTypes(random, { variable }) {
  const declarations = [];
  const randomBits = (width) => {
    const ones = random.pick([0, 0.5, 0.5, 1]);
    return Array.from({ length: width }, () => (random.chance(ones) ? "1" : "0")).join("");
  };

  function integer(ts, width, signed) {
    const asValue = (big) => (width > 48 ? big : Number(big));
    const fromBits = (bits) =>
      asValue(BigInt(`0b${bits}`) - (signed && bits[0] === "1" ? 2n ** BigInt(width) : 0n));
    return bitValue({
      ts,
      width,
      fromBits,
      toBits: (value) => (BigInt(value) + 2n ** BigInt(width + 1)).toString(2).slice(-width),
      sample: () => fromBits(randomBits(width)),
      bad: asValue(signed ? -(2n ** BigInt(width - 1)) - 1n : 2n ** BigInt(width)),
    });
  }

  function subset(ts, storage, values, convert = (value) => value) {
    return bitValue({
      ts,
      width: storage.width,
      fromBits: (bits) => convert(check(values.includes(storage.fromBits(bits)), storage.fromBits(bits))),
      toBits: (value) => storage.toBits(Number(value)),
      sample: () => convert(random.pick(values)),
      bad: "bad",
    });
  }

  function float(width) {
    const exponentBits = { 16: 5, 32: 8, 64: 11 }[width];
    const known = new Map();
    const fromBits = (bits) => {
      const [exponent, fraction] = [bits.slice(1, 1 + exponentBits), bits.slice(1 + exponentBits)].map(
        (part) => parseInt(part, 2),
      );
      const scaled = fraction / 2 ** (width - 1 - exponentBits);
      const bias = 2 ** (exponentBits - 1) - 1;
      let size = exponent === 0 ? scaled * 2 ** (1 - bias) : (1 + scaled) * 2 ** (exponent - bias);
      if (exponent === 2 * bias + 1) size = fraction === 0 ? Infinity : NaN;
      return bits[0] === "1" ? -size : size;
    };
    const sample = () => {
      const bits = randomBits(width);
      const value = fromBits(bits);
      if (Number.isNaN(value) || Object.is(value, -0)) return sample();
      known.set(value, bits);
      return value;
    };
    return bitValue({
      ts: `f${width}`,
      width,
      fromBits,
      toBits: (value) => known.get(value),
      sample,
      bad: "1",
    });
  }

  function wholeBytes() {
    const [width, signed] = [random.pick([8, 8, 16, 16, 24, 32, 32, 48, 64, 128]), random.chance(0.5)];
    return integer(`${signed ? "i" : "u"}${width}`, width, signed);
  }

  function bitField(width) {
    const plain = integer(`Bits<${width}>`, width, false);
    if (width === 1 && random.chance(0.7)) return subset("Flag", plain, [0, 1], Boolean);
    if (random.chance(0.1)) return subset(`Const<1, ${plain.ts}>`, plain, [1]);
    return random.chance(0.3) ? integer(`SignedBits<${width}>`, width, true) : plain;
  }

  const u8 = integer("u8", 8, false);
  const u16 = integer("u16", 16, false);
  const text = () => Array.from({ length: random.int(0, 2) }, () => random.pick(["a", "é", "€"])).join("");
  const utf8 = (value) => [...Buffer.from(value)];
  const fromUtf8 = (bytes) =>
    check(
      Buffer.from(Buffer.from(bytes).toString()).equals(Buffer.from(bytes)),
      Buffer.from(bytes).toString(),
    );

  function ordered(type) {
    const little = random.chance(0.5);
    const ts = `${little ? "Little" : "Big"}<${type.ts}>`;
    return leaf({
      ...type,
      ts,
      encode: (value) => type.encode(value, little),
      decode: (input) => type.decode(input, little),
    });
  }

  function items(ts, item, count) {
    return {
      ts,
      isVariable: item.isVariable,
      sample: () => Array.from({ length: count ?? random.int(0, 3) }, item.sample),
      encode: (values, little) => values.flatMap((value) => item.encode(value, little)),
      decode(input, little, length = count) {
        const values = [];
        while (values.length < length) values.push(item.decode(input, little));
        return values;
      },
      leaves: count ? under(random.int(0, count - 1), item) : [],
    };
  }

  function prefixed(ts, content, lengthOf) {
    return {
      ts,
      isVariable: true,
      sample: content.sample,
      encode: (value, little) => [...u16.encode(lengthOf(value), little), ...content.encode(value, little)],
      decode: (input, little) => content.decode(input, little, u16.decode(input, little)),
    };
  }

  function option(content) {
    const size = content.isVariable ? 0 : content.encode(content.sample(), false).length;
    return {
      ts: `Option<${content.ts}>`,
      isOption: true,
      isVariable: content.isVariable,
      sample: () => (random.chance(0.4) ? null : content.sample()),
      encode: (value, little) =>
        value === null ? Array(size + 1).fill(0) : [1, ...content.encode(value, little)],
      decode(input, little) {
        const [tag] = input.take(1);
        return tag === 1
          ? content.decode(input, little)
          : check(tag === 0 && input.take(size).every((byte) => byte === 0), null);
      },
    };
  }

  function tuple(members) {
    return {
      ts: `[${members.map(({ ts }) => ts).join(", ")}]`,
      isVariable: members.some(({ isVariable }) => isVariable),
      sample: () => members.map((member) => member.sample()),
      encode: (values, little) => members.flatMap((member, i) => member.encode(values[i], little)),
      decode: (input, little) => members.map((member) => member.decode(input, little)),
    };
  }

  function tagged(depth) {
    const endian = random.pick(["big", "little", "dynamic"]);
    const members = [1, 2].map((tag) => struct(depth, endian, subset(`Const<${tag}, u8>`, u8, [tag])));
    return {
      ts: `(${members.map(({ ts }) => ts).join(" | ")})`,
      isVariable: members.some((member) => member.isVariable) || members[0].size() !== members[1].size(),
      sample: () => random.pick(members).sample(),
      encode: (value, little) => members[value.tag - 1].encode(value, little),
      decode: (input, little) =>
        check(members[input.bytes[0] - 1], members[input.bytes[0] - 1]).decode(input, little),
    };
  }

  /** A group is one field, a run of bit fields, padding, or a length field with the list that it counts. */
  function group(name, depth, bitOrder) {
    const kind = random.int(0, 9);
    if (kind === 0) {
      const size = random.int(1, 5);
      return {
        fields: [[name, { ts: `Pad<${size}>` }]],
        encode: () => Array(size).fill(0),
        decode: (input) => (input.take(size), {}),
      };
    }
    if (kind <= 2) {
      const fields = [];
      for (let left = 8 * random.int(1, 9); left > 0; left -= fields.at(-1)[1].width) {
        fields.push([
          `${name}_${fields.length}`,
          bitField(random.int(1, Math.min(left, random.pick([1, 8, 32, 32])))),
        ]);
      }
      const fromTop = (little) =>
        (bitOrder ?? (little ? "lsb" : "msb")) === "msb" ? fields : [...fields].reverse();
      return {
        fields,
        encode: (value, little) =>
          toBytes(
            fromTop(little)
              .map(([key, type]) => type.toBits(value[key]))
              .join(""),
            little,
          ),
        decode(input, little) {
          const bits = [
            ...toBits(input.take(fields.reduce((sum, [, { width }]) => sum + width, 0) / 8), little),
          ];
          return Object.fromEntries(
            fromTop(little).map(([key, type]) => [key, type.fromBits(bits.splice(0, type.width).join(""))]),
          );
        },
      };
    }
    if (kind === 3 && variable) {
      const item = any(depth);
      const [count, list] = [`${name}_count`, items(`List<${item.ts}, "${name}_count">`, item)];
      return {
        fields: [
          [count, { ts: "u8" }],
          [name, { ...list, isVariable: true }],
        ],
        complete: (value) => (value[count] = value[name].length),
        encode: (value, little) => [value[count], ...list.encode(value[name], little)],
        decode(input, little) {
          const [length] = input.take(1);
          return { [count]: length, [name]: list.decode(input, little, length) };
        },
      };
    }
    return single(name, any(depth));
  }

  function single(name, type) {
    return {
      fields: [[name, type]],
      encode: (value, little) => type.encode(value[name], little),
      decode: (input, little) => ({ [name]: type.decode(input, little) }),
    };
  }

  function struct(depth, endian = random.pick(["big", "little", "native", "dynamic"]), tag) {
    const bitOrder = random.pick([undefined, undefined, "msb", "lsb"]);
    const groups = Array.from({ length: random.int(0, 3) }, (_, i) => group(`f${i}`, depth - 1, bitOrder));
    // Two runs side by side would be one run.
    const spaced = groups.flatMap((each, i) => [each, single(`s${i}`, random.chance(0.5) ? u8 : any(0))]);
    const all = [tag ? single("tag", tag) : single("first", any(0)), ...spaced];
    const fields = all.flatMap((each) => each.fields);
    const ts = `S${declarations.length}`;
    const options = bitOrder ? `, { bitOrder: "${bitOrder}" }` : "";
    declarations.push(
      `interface ${ts} extends NoCopy<"${endian}"${options}> { ${fields.map(([key, type]) => `${key}: ${type.ts}`).join("; ")} }`,
    );
    const order = (little) => ({ big: false, little: true, native: isLittleHost, dynamic: little })[endian];
    const type = {
      ts,
      endian,
      isVariable: fields.some(([, { isVariable }]) => isVariable),
      sample() {
        const value = Object.fromEntries(
          fields.filter(([, { sample }]) => sample).map(([key, field]) => [key, field.sample()]),
        );
        all.forEach((each) => each.complete?.(value));
        return value;
      },
      size: () => type.encode(type.sample(), false).length,
      encode: (value, little) => all.flatMap((each) => each.encode(value, order(little))),
      decode: (input, little) => Object.assign({}, ...all.map((each) => each.decode(input, order(little)))),
      leaves: fields.flatMap(([key, field]) => under(key, field)),
    };
    return type;
  }

  const scalars = [
    wholeBytes,
    wholeBytes,
    () => ordered(wholeBytes()),
    () => float(random.pick([16, 32, 64])),
    () => subset("bool", u8, [0, 1], Boolean),
    () => subset("Enum<1 | 2 | 3 | 700, u16>", u16, [1, 2, 3, 700]),
    () => ({
      ...items("Bytes<3>", u8, 3),
      leaves: [],
      sample: () => random.bytes(3),
      encode: (bytes) => [...bytes],
      decode: (input) => Uint8Array.from(input.take(3)),
    }),
    () =>
      leaf({
        ts: "Str<6>",
        sample: text,
        bad: "too long",
        encode: (value) => [...utf8(value), 0, 0, 0, 0, 0, 0].slice(0, 6),
        decode: (input) => fromUtf8([...input.take(6), 0].filter((_, i, bytes) => i < bytes.indexOf(0))),
      }),
  ];
  const containers = [
    (depth) => struct(depth),
    (depth) => struct(depth),
    (depth) =>
      ((item, count) => items(`List<${item.ts}, ${count}>`, item, count))(
        any(depth - 1),
        random.pick([1, 2, 3, 12]),
      ),
    (depth) => tuple([any(depth - 1), any(depth - 1)]),
    (depth) => ((content) => (content.isOption ? content : option(content)))(any(depth - 1)),
  ];
  const variables = [
    () =>
      prefixed(
        "Str<u16>",
        { sample: text, encode: utf8, decode: (input, _, length) => fromUtf8(input.take(length)) },
        (value) => utf8(value).length,
      ),
    () => ({
      ts: "CStr",
      isVariable: true,
      sample: text,
      encode: (value) => [...utf8(value), 0],
      decode: (input) => fromUtf8([input.take(input.bytes.indexOf(0)), input.take(1)][0]),
    }),
    (depth) =>
      ((item) => prefixed(`List<${item.ts}, u16>`, items("", item), (values) => values.length))(
        any(depth - 1),
      ),
    tagged,
  ];

  function any(depth) {
    if (depth <= 0 || random.chance(0.35)) return random.pick(scalars)();
    return random.pick(variable ? [...containers, ...variables] : containers)(depth);
  }

  return { struct, declarations };
}
