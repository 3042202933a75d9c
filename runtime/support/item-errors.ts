// A loop does not build the path of each item. It gives them all one stand-in, and names the item that fails.
import { NoCopyError } from "../error.js";
import { shortened } from "./failures.js";

/** What a loop throws for an `error` in an item that it has called `standIn`. */
export function $inItem(error: unknown, standIn: string, list: string, index: number): unknown {
  if (!(error instanceof NoCopyError) || !error.path.startsWith(standIn)) return error;
  const { message } = error;
  const path = `${list}[${index}]${error.path.slice(standIn.length)}`;
  const shown = message.startsWith(error.path) ? error.path : shortened(error.path);
  return new NoCopyError(error.code, path, shortened(path) + message.slice(shown.length));
}
