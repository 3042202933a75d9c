// Loads and stores of integers and floats, for both kinds of memory.
import { byOrder, runtime, shift, type Site } from "./site.js";
import { plus } from "./text.js";

/** Integers that DataView lacks are two that it has: this many low bytes, and the rest. */
const LOW_BYTES: Partial<Record<number, number>> = { 3: 2, 6: 4, 16: 8 };

function orderArgument(site: Site, size: number): string {
  return size === 1 || site.little === "false" ? "" : `, ${site.little}`;
}

function byteAt(site: Site, index: number): string {
  return `${site.data}[${plus(site.at, index)}]`;
}

/** A read past the end of a typed array gives `undefined`, so the last byte is checked. */
function checkedByteAt(site: Site, index: number): string {
  return site.known ? byteAt(site, index) : `(${byteAt(site, index)} ?? ${runtime(site, "gone")}())`;
}

/** An expression that throws unless the `size` bytes at the site are still there. */
export function probe(site: Site, size: string): string {
  const last = /^\d+$/.test(size) ? plus(site.at, Number(size) - 1) : `${plus(site.at, size)} - 1`;
  if (site.backing === "view") return `${site.data}.getUint8(${last})`;
  return `${site.data}[${last}] ?? ${runtime(site, "gone")}()`;
}

/** Calls a DataView getter: on the view itself, or on a scratch copy of the bytes. */
export function get(site: Site, type: string, size: number): string {
  const order = orderArgument(site, size);
  if (site.backing === "view") return `${site.data}.get${type}(${site.at}${order})`;
  return `${runtime(site, "load")}(${site.data}, ${site.at}, ${size}).get${type}(0${order})`;
}

export function set(site: Site, type: string, size: number, value: string): string {
  const order = orderArgument(site, size);
  if (site.backing === "view") return `${site.data}.set${type}(${site.at}, ${value}${order})`;
  const store = `${runtime(site, "store")}(${site.data}, ${site.at}, ${size})`;
  return `(${runtime(site, "scratch")}.set${type}(0, ${value}${order}), ${store})`;
}

function typeName(size: number, signed: boolean): string {
  return `${size === 8 ? "Big" : ""}${signed ? "Int" : "Uint"}${size * 8}`;
}

/** The sites of the low `lowSize` bytes of an integer, and of the rest. */
export function halves(site: Site, little: boolean, size: number, lowSize: number): [low: Site, high: Site] {
  return little ? [site, shift(site, lowSize)] : [shift(site, size - lowSize), site];
}

/** Stores the later half first, so that on a shrunk buffer the write throws before it changes anything. */
export function storeHalves(little: boolean, low: string, high: string): string {
  return little ? `(${high}, ${low})` : `(${low}, ${high})`;
}

function loadFromBytes(site: Site, size: number, signed: boolean): string {
  const whole = byOrder(site, (_, little) => {
    const terms = Array.from({ length: size }, (_, i) => {
      const byte = i === size - 1 ? checkedByteAt(site, i) : byteAt(site, i);
      const bits = 8 * (little ? i : size - 1 - i);
      return bits === 0 ? byte : `${byte} << ${bits}`;
    });
    return size === 1 ? terms[0] : `(${terms.join(" | ")})`;
  });
  if (size === 4) return signed ? whole : `(${whole} >>> 0)`;
  return signed ? `(${whole} << ${32 - 8 * size} >> ${32 - 8 * size})` : whole;
}

export function loadInteger(site: Site, size: number, signed = false): string {
  if (site.backing === "bytes" && size <= 4) return loadFromBytes(site, size, signed);
  const lowSize = LOW_BYTES[size];
  if (!lowSize) return get(site, typeName(size, signed), size);
  return byOrder(site, (ordered, little) => {
    const [lowSite, highSite] = halves(ordered, little, size, lowSize);
    const [low, high] = [loadInteger(lowSite, lowSize), loadInteger(highSite, size - lowSize, signed)];
    if (size === 6) return `(${high} * 4294967296 + ${low})`;
    return `(${high} << ${size === 3 ? "16" : "64n"} | ${low})`;
  });
}

function storeIntoBytes(site: Site, size: number, value: string): string {
  // A value is used once for each byte, and a read-modify-write must not see its own first byte.
  const held = size === 1 || /^[\w$]+$/.test(value) ? value : site.scope.temp();
  const stores = byOrder(site, (_, little) => {
    const bytes = Array.from({ length: size }, (_, i) => {
      const bits = 8 * (little ? i : size - 1 - i);
      return `${byteAt(site, i)} = ${bits === 0 ? held : `${held} >> ${bits}`}`;
    });
    return `(${bytes.join(", ")})`;
  });
  const steps = [!site.known && probe(site, String(size)), held !== value && `${held} = ${value}`].filter(
    Boolean,
  );
  return steps.length === 0 ? stores : `(${steps.join(", ")}, ${stores})`;
}

/** Stores the low `size` bytes of `value`. */
export function storeInteger(site: Site, size: number, value: string): string {
  if (site.backing === "bytes" && size <= 4) return storeIntoBytes(site, size, value);
  const lowSize = LOW_BYTES[size];
  // Unless it is known to be a 32-bit integer, JavaScriptCore stores a value ten times as slowly.
  if (!lowSize)
    return set(
      site,
      typeName(size, false),
      size,
      size <= 4 && /^[A-Za-z_$][\w$]*$/.test(value) ? `${value} | 0` : value,
    );
  const held = /^[\w$]+$/.test(value) ? value : site.scope.temp();
  const high = size === 6 ? `Math.floor(${held} / 4294967296)` : `(${held} >> ${size === 3 ? "16" : "64n"})`;
  const stores = byOrder(site, (ordered, little) => {
    const [lowSite, highSite] = halves(ordered, little, size, lowSize);
    return storeHalves(
      little,
      storeInteger(lowSite, lowSize, held),
      storeInteger(highSite, size - lowSize, high),
    );
  });
  return held === value ? stores : `(${held} = ${value}, ${stores})`;
}

/** Statements that zero the bytes, unless they are new. */
export function zero(site: Site, size: number): string {
  if (size === 0 || site.known === "zero") return "";
  if (size > 16) return `${runtime(site, "zero")}(${site.data}, ${site.at}, ${plus(site.at, size)});`;
  const step = [4, 2, 1].find((bytes) => bytes <= size) ?? 1;
  return `${storeInteger({ ...site, little: "false" }, step, "0")};${zero(shift(site, step), size - step)}`;
}

/** A statement that reverses each `unit` bytes. Flipping always works on bytes. */
export function swap(site: Site, end: string, unit: number): string {
  return unit === 1 ? "" : `${runtime(site, "swap")}(${site.data}, ${site.at}, ${end}, ${unit});`;
}
