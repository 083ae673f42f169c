import { posix } from "node:path";
import { UsageError } from "../../base/usage-error.ts";
import { nativePath } from "../../project/files/paths.ts";
import { causeOf } from "../../project/files/system-error.ts";
import { type Checked, Session } from "../../project/session.ts";
import { Refusal } from "../../rename/refusal.ts";
import { innermost } from "../../text/paths.ts";
import type { EditorState, FromWorker, Outline, PlainFinding, Question, ToWorker } from "../messages.ts";
import { answer } from "./answers.ts";
import { findingsOf } from "./findings.ts";
import { outlineOf } from "./outline.ts";

interface Folder {
  readonly session: Session;
  /** Missing until the first check, and while its settings are wrong. */
  checked?: Checked;
  outline: "none" | "outdated" | "current";
  problem?: string;
}

function messageOf(error: unknown): string {
  return error instanceof UsageError || error instanceof Refusal ? error.message : `internal error: ${causeOf(error)}.`;
}

/** Does one thing at a time: findings first, then the outline, then questions. A newer edit stops the first two. */
export class Scheduler {
  private state: EditorState = { version: 0, folders: [], texts: new Map() };
  private readonly folders = new Map<string, Folder>();
  private readonly questions: Question[] = [];
  private timer: NodeJS.Timeout | undefined;
  private isBusy = false;
  private hasNews = false;
  private hasNewFindings = false;
  private settledVersion = 0;

  constructor(
    /** The editor's version, which the other thread sets even while this one is at work. */
    private readonly latest: Int32Array,
    private readonly post: (message: FromWorker) => void,
  ) {}

  receive(message: ToWorker): void {
    if ("state" in message) this.state = message.state;
    else this.questions.push(message.question);
    this.hasNews = true;
    // The editor asks several things after each edit, and one look at the disk serves them all.
    setImmediate(() => this.hasNews && void this.work());
  }

  private async work(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    clearTimeout(this.timer);
    do {
      this.hasNews = false;
      const { state } = this;
      const isOutdated = (): boolean => Atomics.load(this.latest, 0) !== state.version;
      if (!(await this.catchUp(state, isOutdated))) continue;
      for (let next; !isOutdated() && (next = this.questions.shift());) this.post(await this.answer(next));
    } while (this.hasNews);
    this.isBusy = false;
    const pause = Math.max(...Array.from(this.folders.values(), ({ session }) => session.pauseMs));
    if (this.folders.size > 0) this.timer = setTimeout(() => void this.work(), pause);
  }

  /** Says whether it got to the end. */
  private async catchUp(state: EditorState, isOutdated: () => boolean): Promise<boolean> {
    const { version } = state;
    if (!(await this.checkAll(state, isOutdated))) return false;
    const findings = this.hasNewFindings ? this.findings() : undefined;
    if (version === this.settledVersion && !findings) return true;
    this.post({ kind: "checked", version, findings });
    this.hasNewFindings = false;

    const outlines = new Map<string, Outline | undefined>();
    for (const [path, folder] of this.folders) {
      outlines.set(path, undefined);
      if (!folder.checked || folder.outline === "current") continue;
      try {
        const outline = outlineOf(folder.checked.workspace.project, () => folder.outline !== "none" && isOutdated());
        if (!outline) return false;
        outlines.set(path, outline);
      } catch (error) {
        this.complain(folder, error);
      }
    }
    for (const folder of this.folders.values()) if (folder.checked) folder.outline = "current";
    this.post({ kind: "outlined", version, outlines });
    this.settledVersion = version;
    return true;
  }

  /** A folder with a config of its own is checked by itself, as `check` would check it from there. */
  private async checkAll({ folders, texts }: EditorState, isOutdated: () => boolean): Promise<boolean> {
    const wanted = new Set(folders);
    for (const path of wanted) {
      const folder = this.folders.get(path) ?? {
        session: new Session(["."], { cwd: nativePath(path) }),
        outline: "none",
      };
      this.folders.set(path, folder);
      const before = folder.checked;
      try {
        // Were the first check to be stopped too, steady typing could keep navigation from ever starting.
        if (before && isOutdated()) return false;
        folder.session.refresh(texts);
        const checked = await folder.session.check(before && isOutdated);
        if (!checked) return false;
        if (checked !== before) Object.assign(folder, { checked, problem: undefined });
      } catch (error) {
        folder.checked = undefined;
        this.complain(folder, error);
      }
      this.hasNewFindings ||= folder.checked !== before;
      if (folder.checked !== before && folder.outline === "current") folder.outline = "outdated";
      for (const config of folder.checked?.workspace.unusedConfigs ?? [])
        wanted.add(posix.dirname(posix.join(path, config)));
    }
    for (const path of this.folders.keys()) if (!wanted.has(path)) this.hasNewFindings = this.folders.delete(path);
    return true;
  }

  private complain(folder: Folder, error: unknown): void {
    const message = messageOf(error);
    if (message !== folder.problem) this.post({ kind: "problem", message });
    folder.problem = message;
  }

  private findings(): PlainFinding[] {
    return [...this.folders.values()].flatMap((folder) =>
      (folder.checked ? findingsOf(folder.checked) : []).filter(
        ({ span }) => (innermost(this.folders, span.file.path) ?? folder) === folder,
      ),
    );
  }

  private async answer(question: Question): Promise<FromWorker> {
    const { id, path } = question;
    const checked = innermost(this.folders, path)?.checked;
    try {
      return { kind: "answer", id, answer: checked && (await answer(checked, question)) };
    } catch (error) {
      return { kind: "answer", id, error: messageOf(error) };
    }
  }
}
