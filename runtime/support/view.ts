import { $native } from "./endian.js";
import type { Data } from "./memory.js";

/** What the runtime knows of a generated class. */
export interface ViewType {
  /** A hash of the layout's content. */
  readonly id: string;
  /** Rises when generated code comes to do more. A class is shared only with those of the same revision. */
  readonly revision?: number;
  readonly name: string;
  /** Whether instances are backed by a Uint8Array instead of a DataView. */
  readonly bytes?: boolean;
  /** Absent for a variable-size struct, whose views have an `$end`. */
  readonly size?: number;
  /** Every field but padding. */
  readonly fields: readonly string[];
  /** The fields that are structs, into which `assign` descends. */
  readonly nested?: readonly string[];
  /** Those that may hold a struct behind an `If` or a `Switch`. */
  readonly framed?: readonly string[];
  /** The fields that are 64- or 128-bit numbers, which `assign` also takes as JSON gives them. */
  readonly bigints?: readonly string[];
  readonly overlay?: boolean;
  /** Whether this is the `{ case, value }` of a `Switch`, which has both even if its value is absent. */
  readonly isSwitch?: boolean;
}

export interface View extends Record<string, unknown> {
  readonly $type: ViewType & { readonly construct: ViewClass };
  readonly $data: Data;
  readonly $offset: number;
  readonly $end?: number;
  readonly $little?: boolean;
  /** Present where `assign` cannot work on a copy of the bytes. */
  "~assign"?(write: (view: View, fields: unknown) => void, fields: unknown): void;
}

type ViewClass = new (data: Data, offset: number, end?: number, little?: boolean) => View;

export const INSPECT: unique symbol = /* @__PURE__ */ Symbol.for("nodejs.util.inspect.custom");

export function isView(value: unknown): value is View {
  return (value as View | undefined)?.$type?.construct !== undefined;
}

/** Makes bigints and bytes fit for JSON. Nested views and lists have a `toJSON` of their own. */
export function jsonOf(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  return value instanceof Uint8Array || Array.isArray(value) ? Array.from(value as unknown[], jsonOf) : value;
}

/** For `console.log`, which should show an invalid field instead of throwing. */
function valueOrProblem(read: () => unknown): unknown {
  try {
    return read();
  } catch (error) {
    return { [INSPECT]: () => `<${(error as Error).message}>` };
  }
}

const SHOWN_ITEMS = 100;

/** What `console.log` shows of a list. It cuts a long array short and counts the rest, which need not exist. */
export function inspectItems(length: number, get: (index: number) => unknown): unknown[] {
  const shown = Array.from({ length: Math.min(length, SHOWN_ITEMS) }, (_, index) =>
    valueOrProblem(() => get(index)),
  );
  return Object.assign(shown, { length });
}

export function mapFields(view: View, map: (name: string) => unknown): Record<string, unknown> {
  return Object.fromEntries(view.$type.fields.map((name) => [name, map(name)]));
}

/** What a program has put on a view. */
export function addedTo(view: View): object {
  const { $data: _data, $offset: _offset, $end: _end, $little: _little, "~id": _id, ...added } = view;
  return added;
}

function liveFields(view: View): object {
  const getters = mapFields(view, (name) => ({ enumerable: true, get: () => view[name] }));
  return Object.defineProperties({}, getters as PropertyDescriptorMap);
}

/** What a deep comparison is to go by. Unlike fields, bytes can be read even where they are invalid. */
function contentOf(view: View): unknown[] {
  const { $type: type, $data: data, $offset: at } = view;
  const bytes = new Uint8Array(data.buffer, data.byteOffset + at, type.size ?? view.$end! - at);
  return [type.id, view.$little, bytes.join(), ...Object.entries<unknown>(addedTo(view) as View).flat()];
}

/**
 * Jest and Vitest compare own properties, and see no content in a DataView. But they leave the comparison to objects
 * that have a DOM node's `isEqualNode`. No node has the type 0, so other code does not take a view for one.
 */
const AS_DOM_NODE = {
  nodeType: 0,
  nodeName: "",
  isEqualNode(this: View, other: unknown): boolean {
    const [own, others] = [contentOf(this), isView(other) ? contentOf(other) : []];
    return own.length === others.length && own.every((part, i) => part === others[i]);
  },
};

/** Where a field has one of those names, the runners can still compare what two objects iterate over. */
function equalityMembers({ fields }: ViewType): ThisType<View> & object {
  if (!Object.keys(AS_DOM_NODE).some((name) => fields.includes(name))) return AS_DOM_NODE;
  return {
    [Symbol.iterator]() {
      return contentOf(this).values();
    },
  };
}

const classes = /* @__PURE__ */ new Map<string, ViewClass>();

/** Completes a generated class, or returns its twin from another module, so call sites see one class. */
export function $share(construct: ViewClass, type: ViewType): ViewClass {
  const key = [type.id, type.bytes, type.revision].join();
  const shared = classes.get(key);
  if (shared) return shared;
  classes.set(key, Object.defineProperty(construct, "name", { value: type.name }));

  const Shown = Object.defineProperty(class {}, "name", { value: type.name });
  const members: ThisType<View> & Record<string | symbol, unknown> = {
    // Inlined code reads `$data` as a DataView, so views of bytes have no identity and go to their accessors.
    $layout: type.bytes ? "" : type.id,
    $type: { ...type, construct },
    $native,
    $fields(isLive?: boolean) {
      return Object.assign(isLive ? liveFields(this) : mapFields(this, (name) => this[name]), addedTo(this));
    },
    ...equalityMembers(type),
    toJSON() {
      return Object.assign(
        mapFields(this, (name) => jsonOf(this[name])),
        addedTo(this),
      );
    },
    [INSPECT]() {
      const fields = mapFields(this, (name) => valueOrProblem(() => this[name]));
      return Object.assign(new Shown(), fields, addedTo(this));
    },
  };
  for (const name of Reflect.ownKeys(members)) {
    Object.defineProperty(construct.prototype, name, { value: members[name], writable: true });
  }
  return construct;
}
