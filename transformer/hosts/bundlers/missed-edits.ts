// Rollup and Rolldown start to watch a file only after the build that first read it, and never see an edit that was
// saved in between.
import { statSync, utimesSync } from "node:fs";

/** They give no sign once they watch, so the files are looked at after each of these waits. */
const WAITS_MS = [250, 500, 1000, 2000, 4000, 8000];

/** Raises a change event, and leaves the content and the time of the edit as they are. */
function announce(path: string): void {
  try {
    const seconds = statSync(path).mtimeMs / 1000;
    utimesSync(path, seconds, seconds);
  } catch {
    // The file is gone, or is not ours to touch.
  }
}

export class MissedEdits {
  private timer: NodeJS.Timeout | undefined;

  /** `edited` gives the files that have changed since the last build read them. */
  constructor(private readonly edited: () => readonly string[]) {}

  /** To be called when a watcher's build ends. */
  lookOut([wait, ...later]: readonly number[] = WAITS_MS): void {
    this.stop();
    if (wait === undefined) return;
    this.timer = setTimeout(() => {
      this.edited().forEach(announce);
      this.lookOut(later);
    }, wait).unref();
  }

  stop(): void {
    clearTimeout(this.timer);
  }
}
