// The texts of one build's files. Each is read once, so that all of the build sees the same.
import { readText } from "../read-text.js";
import { isWatched } from "../type-inputs.js";

export class Texts {
  private readonly onDisk = new Map<string, string | undefined>();
  /** Text that an earlier plugin has changed, and the text on disk that it stands for. */
  private readonly overlays = new Map<string, { text: string; onDisk: string | undefined }>();

  read(path: string): string | undefined {
    const onDisk = this.readOnce(path);
    if (this.overlays.get(path)?.onDisk !== onDisk) this.overlays.delete(path);
    return this.overlays.get(path)?.text ?? onDisk;
  }

  overlay(path: string, text: string): void {
    this.overlays.set(path, { text, onDisk: this.readOnce(path) });
  }

  refresh(): void {
    this.onDisk.clear();
  }

  /** The files that were read, other than installed ones. */
  paths(): string[] {
    return [...this.onDisk.keys()].filter(isWatched);
  }

  /** The files that have changed since they were read. */
  editedFiles(): string[] {
    return this.paths().filter((path) => readText(path) !== this.onDisk.get(path));
  }

  private readOnce(path: string): string | undefined {
    if (!this.onDisk.has(path)) this.onDisk.set(path, readText(path));
    return this.onDisk.get(path);
  }
}
