export { Cursor, type CursorOptions } from "./cursor.js";
export { Reader, type ReaderOptions } from "./reader.js";
export type { ChunkSink } from "./sinks.js";
export type { ChunkSource } from "./sources.js";
export { Writer, type WriterOptions } from "./writer.js";
