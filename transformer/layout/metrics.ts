// What the constructors of nodes share.
import type { Metrics } from "./model.js";

export function fixed(name: string, size: number, align: number): Metrics & { size: number } {
  return { name, size, minSize: size, align, takesRest: false, weight: 1 };
}

export function variable(name: string, minSize: number, align: number, takesRest: boolean): Metrics {
  return { name, size: undefined, minSize, align, takesRest, weight: 1 };
}

export function metricsOf({ name, size, minSize, align, takesRest, weight }: Metrics): Metrics {
  return { name, size, minSize, align, takesRest, weight };
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** A generic type's name, without the trailing arguments that are left to their defaults. */
export function genericName(name: string, ...args: (string | number | undefined)[]): string {
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return args.length === 0 ? name : `${name}<${args.map(String).join(", ")}>`;
}
