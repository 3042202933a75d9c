// esbuild has no call that asks its watcher for another build, but it does watch for a missing file to appear.
import { randomUUID } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export class RebuildRequest {
  /** Every build has to watch this. */
  readonly path = join(tmpdir(), `nocopy-rebuild-${randomUUID()}`);

  make(): void {
    writeFileSync(this.path, "");
  }

  withdraw(): void {
    rmSync(this.path, { force: true });
  }
}
