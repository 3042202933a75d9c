// `node --watch` watches the modules that get loaded, and a file that holds only types never is.
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import type { Opened, Service } from "../service/service.js";
import { typeInputs } from "../type-inputs.js";

const isUnderWatch = Boolean(process.env.WATCH_REPORT_DEPENDENCIES);
const reported = new Set<string>();

/** This is how Node's own loaders tell the watching process of a file. */
function tellWatcher(paths: unknown): void {
  if (process.connected) process.send?.({ "watch:require": paths });
}

let report = tellWatcher;

export function watchInputs(service: Service, { project, file }: Opened): void {
  if (!isUnderWatch) return;
  const configs = service.configFiles().filter((path) => !reported.has(path));
  const paths = [...typeInputs(project, file, reported), ...configs];
  for (const path of paths) reported.add(path);
  if (paths.length > 0) report(paths);
}

/** The hooks' thread has no line to the watching process. This gives it a port to `reportThrough`. */
export function openRelay(): MessagePort | undefined {
  if (!isUnderWatch) return undefined;
  const { port1, port2 } = new MessageChannel();
  port1.on("message", tellWatcher).unref();
  // A short program, or one that does not compile, may end before the messages have come in.
  process.on("exit", () => {
    for (let next; (next = receiveMessageOnPort(port1));) tellWatcher(next.message);
  });
  return port2;
}

export function reportThrough(port: MessagePort | undefined): void {
  if (port) report = (paths) => port.postMessage(paths);
}
