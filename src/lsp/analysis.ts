import { EventEmitter, once } from "node:events";
import { Worker } from "node:worker_threads";
import { LSPErrorCodes, ResponseError } from "vscode-languageserver";
import { causeOf } from "../project/files/system-error.ts";
import { innermost } from "../text/paths.ts";
import {
  type EditorState,
  type FromWorker,
  type Outline,
  type PlainFinding,
  type Questions,
  type ToWorker,
  WORKER_ENTRY,
} from "./messages.ts";

/** Much of what an analysis builds is dropped at once, and a large young heap keeps that cheap. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 96 };

export interface AnalysisListener {
  /** The findings are those of what the editor holds now. */
  checked(hasNewFindings: boolean): void;
  problem(message: string): void;
}

interface Outlines {
  readonly latest: Outline;
  /** The last before the syntax errors grew, which still has the ids that half-typed code hides. */
  readonly sound: Outline;
}

interface Reply {
  readonly answer?: unknown;
  readonly error?: string;
}

/** The worker thread, as the protocol's thread sees it. If it ends, the next edit starts another. */
export class Analysis {
  findings: readonly PlainFinding[] = [];
  private outlines = new Map<string, Outlines>();
  private worker: Worker | undefined;
  private state: EditorState = { version: 0, folders: [], texts: new Map() };
  private readonly latest = new Int32Array(new SharedArrayBuffer(4));
  private readonly reached = { checked: 0, outlined: 0 };
  private readonly events = new EventEmitter().setMaxListeners(0);
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private questionCount = 0;

  constructor(private readonly listener: AnalysisListener) {}

  private get version(): number {
    return this.state.version;
  }

  get isIdle(): boolean {
    return this.reached.outlined === this.version;
  }

  update(state: Omit<EditorState, "version">): void {
    this.state = { ...state, version: this.version + 1 };
    Atomics.store(this.latest, 0, this.version);
    (this.worker ??= this.start()).postMessage({ state: this.state } satisfies ToWorker);
  }

  /** Waits until the worker has got so far with what the editor holds. */
  async until(stage: "checked" | "outlined"): Promise<void> {
    while (this.reached[stage] < this.version) await once(this.events, "progress");
  }

  /** Those of the innermost folder that holds the path. It waits only if there are none yet. */
  async outlinesAt(path: string): Promise<Outlines | undefined> {
    while (!innermost(this.outlines, path) && !this.isIdle) await once(this.events, "progress");
    return innermost(this.outlines, path);
  }

  async allOutlines(): Promise<Outline[]> {
    if (this.outlines.size === 0) await this.until("outlined");
    return Array.from(this.outlines.values(), ({ latest }) => latest);
  }

  /** `undefined` for a file that is in no folder, or whose folder could not be checked. */
  async ask<Asked extends keyof Questions>(
    name: Asked,
    path: string,
    ...args: Parameters<Questions[Asked]>
  ): Promise<ReturnType<Questions[Asked]> | undefined> {
    if (!this.worker) return undefined;
    const id = ++this.questionCount;
    this.worker.postMessage({ question: { id, name, path, args } } satisfies ToWorker);
    const { answer, error } = await new Promise<Reply>((resolve) => this.waiting.set(id, resolve));
    this.waiting.delete(id);
    if (error !== undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, error);
    return answer as ReturnType<Questions[Asked]> | undefined;
  }

  private start(): Worker {
    return new Worker(new URL(`${WORKER_ENTRY}.js`, import.meta.url), {
      workerData: this.latest,
      resourceLimits: RESOURCE_LIMITS,
    })
      .on("message", (reply: FromWorker) => this.receive(reply))
      .on("error", (error) => this.lose(error));
  }

  private lose(cause: unknown): void {
    const error = `the analysis stopped: ${causeOf(cause)}. It starts again at the next edit.`;
    this.worker = undefined;
    for (const resolve of this.waiting.values()) resolve({ error });
    this.listener.problem(error);
    this.receive({ kind: "checked", version: this.version, findings: [] });
    this.receive({ kind: "outlined", version: this.version, outlines: new Map() });
  }

  private receive(message: FromWorker): void {
    if (message.kind === "answer") return this.waiting.get(message.id)?.(message);
    if (message.kind === "problem") return this.listener.problem(message.message);
    this.reached[message.kind] = message.version;
    if (message.kind === "outlined") this.keep(message.outlines);
    else {
      this.findings = message.findings ?? this.findings;
      if (message.version === this.version) this.listener.checked(message.findings !== undefined);
    }
    this.events.emit("progress");
  }

  private keep(outlines: ReadonlyMap<string, Outline | undefined>): void {
    const before = this.outlines;
    this.outlines = new Map();
    for (const [folder, outline] of outlines) {
      const old = before.get(folder);
      const latest = outline ?? old?.latest;
      if (latest)
        this.outlines.set(folder, {
          latest,
          sound: old && latest.syntaxErrors > old.sound.syntaxErrors ? old.sound : latest,
        });
    }
  }
}
