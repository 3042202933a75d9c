// `node --watch` watches the modules that get loaded, and a file that holds only types never is.
import { MessageChannel, receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import type { Opened, Service } from "../service/service.js";
import { typeInputs } from "../type-inputs.js";
import { isUnderWatch } from "./blocking-reports.js";

const reportedFor = new WeakMap<Service, Set<string>>();

/** This is how Node's own loaders tell the watching process of a file. */
function tellWatcher(paths: unknown): void {
  if (process.connected) process.send?.({ "watch:require": paths });
}

let report = tellWatcher;

/** Opens a file, and has the watcher follow all that its types come from. */
export function openWatched(service: Service, path: string): Opened {
  const opened = service.open(path);
  if (!isUnderWatch) return opened;
  const reported = reportedFor.get(service) ?? new Set<string>();
  reportedFor.set(service, reported);
  const configs = service.configFiles().filter((each) => !reported.has(each));
  const paths = [...typeInputs(opened.project, opened.file, reported), ...configs];
  if (paths.length === 0) return opened;
  for (const each of paths) reported.add(each);
  report(paths);
  // The compiler read these files a while ago, and the watcher has missed any edit since.
  if (!service.editedFiles().some((each) => paths.includes(each))) return opened;
  service.refresh();
  reportedFor.delete(service);
  return openWatched(service, path);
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
