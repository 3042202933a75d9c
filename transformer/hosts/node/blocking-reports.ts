// Under `node --watch` a program sends the watcher a message for each module that it loads, hundreds for nocopy's
// own. If the watcher is slow they queue up, and a program that then crashes loses them: its files are not watched,
// and the edit that mends it starts nothing. Loading this module makes each such message wait until it is sent.

interface Pipe {
  setBlocking?(isOn: boolean): void;
}

/** Node has no public way to the pipe. */
function pipeToParent(): Pipe | undefined {
  const key = Object.getOwnPropertySymbols(process).find((each) => each.description === "kChannelHandle");
  return key && (Reflect.get(process, key) as Pipe | undefined);
}

function isReport(message: unknown): boolean {
  return (
    typeof message === "object" && !!message && ("watch:require" in message || "watch:import" in message)
  );
}

export const isUnderWatch = Boolean(process.env.WATCH_REPORT_DEPENDENCIES);

if (isUnderWatch && process.send) {
  const send = process.send.bind(process) as (...args: unknown[]) => boolean;
  process.send = (...args: unknown[]) => {
    const pipe = isReport(args[0]) ? pipeToParent() : undefined;
    // Only for this write: a read from a blocking pipe could stop the program.
    pipe?.setBlocking?.(true);
    try {
      return send(...args);
    } finally {
      pipe?.setBlocking?.(false);
    }
  };
}
