// The `list` method of a `Layout`.
import { NoCopyError } from "../error.js";
import { $unsupported, renamed } from "./failures.js";
import type { Checks, LayoutCode, Methods } from "./layout-code.js";
import type { Items } from "./list-state.js";
import { $list, $listLength, $variableList } from "./list.js";
import { $dataView, $keepSize, $put } from "./memory.js";

function itemsOf(code: LayoutCode, { encode, encodeInto }: Methods): Items {
  const { id, numbers, read, measureItem: measure } = code;
  const [, name, size] = code.shape;
  const write: Items["write"] = (data, at, end, little, path, index, value) => {
    const endian = code.endianRule === "fixed" ? undefined : little ? "little" : "big";
    try {
      if (size !== null) return void encodeInto(value, data, at, endian);
      const bytes = encode(value, endian);
      $keepSize(data, at, end, bytes.length, name);
      $put(data, at, bytes);
    } catch (error) {
      if (error instanceof NoCopyError && error.code === "range")
        throw renamed(error, name, `${path}[${index}]`);
      // If the bytes are gone, fail as a read of the item does.
      (data as DataView).getUint8(end - 1);
      throw error;
    }
  };
  return { id, size: size ?? 0, numbers, read, write, measure };
}

export function listMethod(code: LayoutCode, methods: Methods, [isLittle]: Checks): object {
  const [, name, size] = code.shape;
  const minSize = size ?? code.minSize!;
  const problem = code.takesRest ? "each take the rest of the source" : minSize === 0 && "take no bytes";
  if (problem) return () => $unsupported(name, `cannot be listed, since its values ${problem}`);
  const items = itemsOf(code, methods);
  const path = `List<${name}>`;

  return (source: unknown, offset?: number, count?: number, endian?: unknown) => {
    const little = isLittle(endian);
    const [data, at] = [$dataView(source), offset ?? 0];
    if (size !== null) return $list(items, data, at, $listLength(data, at, count, size, path), little, path);
    $listLength(data, at, count ?? 0, minSize, path);
    return $variableList(items, data, at, data.byteLength, count, little, path);
  };
}
