// A tsserver process, driven as an editor drives it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

function locationOf(text, index) {
  const lines = text.slice(0, index).split("\n");
  return { line: lines.length, offset: lines.at(-1).length + 1 };
}

export class Server {
  #waiting = new Map();
  #sequence = 0;
  /** What the editor holds of each open file. */
  #texts = new Map();

  constructor(project, script, ...args) {
    this.project = project;
    this.child = spawn(process.execPath, [script, "--disableAutomaticTypingAcquisition", ...args], {
      cwd: project.folder,
      env: project.env,
      stdio: ["pipe", "pipe", "inherit"],
    });
    this.exited = once(this.child, "exit");
    createInterface({ input: this.child.stdout }).on("line", (line) => {
      const message = line.startsWith("{") ? JSON.parse(line) : {};
      if (message.type === "response") this.#waiting.get(message.request_seq)(message);
    });
  }

  async request(command, args) {
    const seq = ++this.#sequence;
    const answered = new Promise((resolve) => this.#waiting.set(seq, resolve));
    this.child.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    const ended = this.exited.then(() => ({ message: "The server has ended." }));
    const { success, message, body } = await Promise.race([answered, ended]);
    if (!success) throw new Error(`${command} ${JSON.stringify(args)}: ${message}`);
    return body;
  }

  async #open(name) {
    const file = this.project.path(name);
    if (!this.#texts.has(name)) {
      this.#texts.set(name, this.project.read(name));
      await this.request("updateOpen", { openFiles: [{ file, fileContent: this.#texts.get(name) }] });
    }
    return { file, text: this.#texts.get(name) };
  }

  /** Types over some text, and does not save. */
  async type(name, before, newText) {
    const { file, text } = await this.#open(name);
    const index = text.indexOf(before);
    if (index < 0) throw new Error(`${name} has no '${before}'`);
    const [start, end] = [index, index + before.length].map((each) => locationOf(text, each));
    this.#texts.set(name, text.slice(0, index) + newText + text.slice(index + before.length));
    await this.request("updateOpen", {
      changedFiles: [{ fileName: file, textChanges: [{ start, end, newText }] }],
    });
  }

  /** Each with the text that it underlines. */
  async errors(name) {
    const { file, text } = await this.#open(name);
    return (await this.request("semanticDiagnosticsSync", { file })).map((error) => ({
      ...error,
      under: text.split("\n")[error.start.line - 1].slice(error.start.offset - 1, error.end.offset - 1),
    }));
  }

  /** `place` is some of the file's text, with a `^` before the character that the pointer is on. */
  async hover(name, place) {
    const { file, text } = await this.#open(name);
    const index = text.indexOf(place.replace("^", ""));
    if (index < 0) throw new Error(`${name} has no '${place}'`);
    return this.request("quickinfo", { file, ...locationOf(text, index + place.indexOf("^")) });
  }

  async stop() {
    this.child.kill("SIGKILL");
    await this.exited;
  }
}
