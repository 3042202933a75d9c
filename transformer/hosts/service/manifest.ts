// The compiler has conditions of its own for `imports` and `exports`. To follow a host's, it is shown each
// package.json with the host's choices already made.

/** Whether a condition holds. */
export type Holds = (name: string) => boolean;

type Json = Record<string, unknown>;

const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const isTypes = (name: string): boolean => name === "types" || name.startsWith("types@");

/** Whether the way of importing decides a condition. */
export const isMode = (name: string): boolean => name === "import" || name === "require";

function rewrite(
  text: string,
  rewriteTarget: (target: unknown) => unknown,
  hidden: readonly string[],
): string {
  let manifest: unknown;
  try {
    manifest = JSON.parse(text);
  } catch {
    // That is for the host to report.
    return text;
  }
  if (!isObject(manifest)) return text;
  for (const field of ["imports", "exports"]) {
    const map = manifest[field];
    if (!map) continue;
    manifest[field] =
      isObject(map) && Object.keys(map).some((key) => /^[.#]/.test(key))
        ? Object.fromEntries(Object.entries(map).map(([key, target]) => [key, rewriteTarget(target)]))
        : rewriteTarget(map);
  }
  for (const field of hidden) delete manifest[field];
  return JSON.stringify(manifest);
}

/** Each entry leads to the one target that the host would load. */
export function manifestForRunning(text: string, holds: Holds): string {
  const choose = (target: unknown): unknown => {
    if (Array.isArray(target)) return target.map(choose).find((each) => each !== undefined && each !== null);
    if (!isObject(target)) return target;
    return Object.keys(target)
      .filter((name) => name === "default" || (!isTypes(name) && holds(name)))
      .map((name) => choose(target[name]))
      .find((each) => each !== undefined);
  };
  return rewrite(text, (target) => choose(target) ?? null, ["types", "typings", "typesVersions"]);
}

/**
 * Each entry lists the host's target, after any `types` that go with it, and last what the compiler would choose,
 * in case those have no types. With no `mode`, each import's syntax decides that.
 */
export function manifestForTypes(text: string, holds: Holds, mode: "require" | undefined): string {
  const choose = (target: unknown): unknown[] => {
    if (Array.isArray(target)) return target.flatMap(choose);
    if (!isObject(target)) return [target];
    const found = Object.entries(target).flatMap(([name, next]) => {
      if (isTypes(name) || (isMode(name) && !mode)) return [{ [name]: choose(next) }];
      return name === "default" || (isMode(name) ? name === mode : holds(name)) ? choose(next) : [];
    });
    const chosen = found.findIndex((each) => !isObject(each));
    return chosen < 0 ? found : found.slice(0, chosen + 1);
  };
  return rewrite(
    text,
    (target) => (typeof target === "object" && target ? [...choose(target), target] : target),
    [],
  );
}
