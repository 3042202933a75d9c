// Writes a project of 1,000 files, every tenth of which declares and uses layouts.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { pathOf } from "../runner/paths.js";

export const FILES = 1000;
export const VIEW_FILES = FILES / 10;
const TYPES = ["u8", "u16", "u32", "i16", "f32"];

/** Ordinary code, with property reads, loops, spreads and destructuring for the plugin to look at. */
function plainFile(n) {
  const parent = Math.floor(n / 20) * 10 + 1;
  const imports = parent < n;
  return `${imports ? `import { summarize as summarizeParent } from "./file${parent}.js";` : ""}
export interface Order${n} { id: number; customer: string; lines: { price: number; count: number }[] }

export class Store${n} {
  private readonly orders = new Map<number, Order${n}>();
  add(order: Order${n}): void {
    this.orders.set(order.id, { ...order, customer: order.customer.trim() });
  }
  customers(): string[] {
    return [...this.orders.values()].map(({ customer }) => customer).sort();
  }
}

export function summarize(order: Order${n}): string {
  let total = ${n};
  for (const line of order.lines) total += line.price * line.count;
  return order.customer + total.toFixed(2)${imports ? " + summarizeParent(order)" : ""};
}
`;
}

/** `id` picks the types of the fields, so no two layouts are alike and none can be shared. */
function layoutAndUses(id) {
  const fields = Array.from({ length: 8 }, (_, i) => `f${i}: ${TYPES[Math.floor(id / 5 ** i) % 5]};`);
  return `
export interface Header${id} extends NoCopy<"big"> { ${fields.join(" ")} }

export function scan${id}(bytes: Uint8Array): number {
  let sum = 0;
  for (const header of list<Header${id}>(bytes)) sum += header.f0 + header.f3 + header.f7;
  return sum;
}

export function open${id}(bytes: Uint8Array, at: number): Header${id} {
  const header = view<Header${id}>(bytes, at);
  if (header.f1 === 53) header.f2 = header.f4;
  return header;
}
`;
}

function viewFile(n, layouts) {
  const imports = `import { list, view, type NoCopy, ${TYPES.map((type) => `type ${type}`).join(", ")} } from "nocopy";\n`;
  return imports + Array.from({ length: layouts }, (_, i) => layoutAndUses((n / 10) * layouts + i)).join("");
}

/** Gives the paths of two configurations of the project: without the plugin, and with it. */
export function writeProject(folder, layoutsPerFile) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(`${folder}/src`, { recursive: true });
  for (let n = 0; n < FILES; n++) {
    writeFileSync(`${folder}/src/file${n}.ts`, n % 10 === 0 ? viewFile(n, layoutsPerFile) : plainFile(n));
  }
  const plugin = { transform: pathOf("../dist/cjs/transformer/index.js"), transformProgram: true };
  return Object.entries({ plain: [], plugin: [plugin] }).map(([name, plugins]) => {
    const compilerOptions = {
      target: "ES2022",
      module: "NodeNext",
      strict: true,
      skipLibCheck: true,
      rootDir: "src",
      outDir: name,
      plugins,
    };
    const path = `${folder}/tsconfig.${name}.json`;
    writeFileSync(path, JSON.stringify({ compilerOptions, include: ["src"] }));
    return path;
  });
}
