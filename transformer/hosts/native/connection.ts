// TypeScript 7 runs in a process of its own. This starts it, and lets the caller stand between it and the disk.
// Its API has no promise of stability, so nothing outside this folder touches it.
import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { totalmem } from "node:os";
import { join } from "node:path";
import type * as Ast from "typescript-7/ast";
import type * as Files from "typescript-7/fs";
import type * as Sync from "typescript-7/sync";
import { failure } from "../failure.js";
import type { Installed } from "../find-compiler.js";
import { withBlockingPipes } from "./blocking-pipes.js";

export type { Ast, Sync };

/** Gives the text that the compiler is to see in a file, or nothing to let it read the disk. */
export type Reader = (path: string) => string | undefined;

/** What is used of the API's top level. A later version that lacks one is refused by name. */
const NEEDED = [
  "createSnapshot",
  "createSourceFile",
  "createModuleResolver",
  "parseConfigFile",
  "readConfigFile",
  "parseCommandLine",
  "batch",
];

/** The compiler spends a fifth of its time collecting garbage, unless its heap may grow further between collections. */
function withRoomyHeap<T>(isBrief: boolean, start: () => T): T {
  const { env } = process;
  if (env.GOGC !== undefined || env.GOMEMLIMIT !== undefined) return start();
  const memory = Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  Object.assign(env, { GOGC: isBrief ? "off" : "400", GOMEMLIMIT: String(Math.floor(memory / 2)) });
  try {
    return start();
  } finally {
    delete env.GOGC;
    delete env.GOMEMLIMIT;
  }
}

export class Connection {
  readonly version: string;
  readonly ast: typeof Ast;
  readonly sync: typeof Sync;
  readonly api: Sync.API;
  private reader: Reader | undefined;

  /** `isBrief` is for a single build, which makes little garbage: nearly all that it allocates stays in use. */
  constructor({ name, version, folder }: Installed, isBrief = false) {
    this.version = version;
    // By the package's own name, which an alias does not change.
    const load = createRequire(join(realpathSync(folder), "package.json"));
    try {
      this.sync = load("typescript/sync") as typeof Sync;
      this.ast = load("typescript/ast") as typeof Ast;
      const missing = NEEDED.find((each) => !(each in this.sync.API.prototype));
      if (missing) throw new Error(`it has no ${missing}`);
      const useOS: typeof Files.serverFS.useOS = (load("typescript/fs") as typeof Files).serverFS.useOS;
      const onDisk = {
        directoryExists: useOS,
        fileExists: useOS,
        getAccessibleEntries: useOS,
        realpath: useOS,
        stat: useOS,
        writeFile: useOS,
        removeFile: useOS,
      } as const;
      this.api = withBlockingPipes(() =>
        withRoomyHeap(
          isBrief,
          () =>
            new this.sync.API({
              cwd: process.cwd(),
              fs: { ...onDisk, readFile: (path) => this.reader?.(path) ?? useOS },
            }),
        ),
      );
    } catch (error) {
      const [cause] = (error as Error).message.split("\n");
      throw failure(
        `nocopy cannot use the API of ${name} ${version}: ${cause}. Upgrade nocopy, or install typescript@7.1.`,
      );
    }
  }

  /** Does some work, during which the compiler reads files through `reader`. */
  reading<T>(reader: Reader | undefined, work: () => T): T {
    const outer = this.reader;
    this.reader = reader;
    try {
      return work();
    } finally {
      this.reader = outer;
    }
  }
}
