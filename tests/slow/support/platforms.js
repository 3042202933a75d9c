// A layout that package.json's conditions choose.
const SIZES = { custom: 1, bun: 2, browser: 3, node: 4, default: 5 };

const variant = (name) => `import type { Bytes, NoCopy } from "nocopy";
  export interface Packet extends NoCopy<"big"> { bytes: Bytes<${SIZES[name]}> }
  export const name: string = "${name}";`;

const names = Object.keys(SIZES);

/** The `imports` of package.json. */
export const PLATFORM_IMPORTS = {
  "#io": Object.fromEntries(names.map((name) => [name, `./src/variants/${name}.ts`])),
};

export const PLATFORM_SOURCES = {
  ...Object.fromEntries(names.map((name) => [`src/variants/${name}.ts`, variant(name)])),
  "src/platform.ts": `import { sizeOf } from "nocopy";
    import { name, type Packet } from "#io";
    export const platform = name + \` has \${sizeOf<Packet>()} bytes\`;`,
  "src/print-platform.ts": `import { platform } from "./platform"; console.log(platform);`,
};

/** What `platform` is where the module that runs and the layout are both those of a condition. */
export const platformFor = (name) => `${name} has ${SIZES[name]} bytes`;
