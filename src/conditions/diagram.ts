/** What "yes" means: nothing special, that something unforeseen was raised, or that a loop of unknown length makes a pass. */
export type QuestionKind = "plain" | "exception" | "loop" | "stand-in";

/** The value that a question of the app's start-up, or about a setting, is asked of. */
export interface Subject {
  /** A short piece of source. */
  readonly label: string;
  /** It comes from the environment or the command line, so that whoever runs the app picks it. */
  readonly isSetting: boolean;
}

const BUCKET_LOAD = 2;

/**
 * Something that the source leaves open. It owns the nodes that ask it first, so there is no store for the process:
 * the conditions of an analysis, or of one run of a callback, are freed along with it.
 */
export class Question {
  private buckets: (DiagramNode | undefined)[] = [undefined, undefined];
  private count = 0;

  constructor(
    readonly kind: QuestionKind,
    /** Higher ranks stand nearer the root. */
    readonly rank: number,
    readonly subject?: Subject,
  ) {}

  /** The one node that asks this and goes on to those branches. */
  node(no: DiagramNode, yes: DiagramNode): DiagramNode {
    if (no === yes) return no;
    const hash = mix(mix(no.hash, yes.hash), this.rank);
    let found = this.buckets[hash & (this.buckets.length - 1)];
    while (found && (found.no !== no || found.yes !== yes)) found = found.next;
    if (found) return found;
    if (++this.count > BUCKET_LOAD * this.buckets.length) this.grow();
    return this.file(new DiagramNode(this, hash, no, yes));
  }

  private file(node: DiagramNode): DiagramNode {
    const index = node.hash & (this.buckets.length - 1);
    node.next = this.buckets[index];
    return (this.buckets[index] = node);
  }

  private grow(): void {
    const old = this.buckets;
    this.buckets = new Array<DiagramNode | undefined>(4 * old.length).fill(undefined);
    for (let node of old) {
      while (node) {
        const { next } = node;
        this.file(node);
        node = next;
      }
    }
  }
}

/** A hash of two numbers that V8 can keep unboxed. */
export function mix(a: number, b: number): number {
  const product = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b);
  return (product ^ (product >>> 15)) & 0x3fffffff;
}

/** A node of a reduced binary decision diagram. The two leaves are their own branches. */
export class DiagramNode {
  readonly no: DiagramNode;
  readonly yes: DiagramNode;
  /** It rests on a stand-in, so what it seems to allow may be impossible. */
  readonly isApproximate: boolean;
  /** No less than the number of nodes from here down. */
  sizeBound: number;
  negation: DiagramNode | undefined = undefined;
  standIn: DiagramNode | undefined = undefined;
  /** The next in its bucket. */
  next: DiagramNode | undefined = undefined;
  lastVisit = 0;

  constructor(
    readonly question: Question,
    readonly hash: number,
    no?: DiagramNode,
    yes?: DiagramNode,
  ) {
    this.no = no ?? this;
    this.yes = yes ?? this;
    this.isApproximate = no && yes ? question.kind === "stand-in" || no.isApproximate || yes.isApproximate : false;
    this.sizeBound = no && yes ? Math.min(1 + no.sizeBound + yes.sizeBound, 0x3fffffff) : 0;
  }
}

const NO_QUESTION = new Question("plain", 0);
export const NEVER = new DiagramNode(NO_QUESTION, 1);
export const ALWAYS = new DiagramNode(NO_QUESTION, 2);
NEVER.negation = ALWAYS;
ALWAYS.negation = NEVER;

export function not(node: DiagramNode): DiagramNode {
  if (node.negation) return node.negation;
  const negation = node.question.node(not(node.no), not(node.yes));
  negation.negation = node;
  negation.sizeBound = Math.min(negation.sizeBound, node.sizeBound);
  return (node.negation = negation);
}

let visits = 0;

function countUnvisited(node: DiagramNode): number {
  if (node.sizeBound === 0 || node.lastVisit === visits) return 0;
  node.lastVisit = visits;
  return 1 + countUnvisited(node.no) + countUnvisited(node.yes);
}

/** Whether the diagram has at most that many nodes. They are counted only where the bound does not tell. */
export function fitsIn(node: DiagramNode, most: number): boolean {
  if (node.sizeBound <= most) return true;
  visits++;
  return (node.sizeBound = countUnvisited(node)) <= most;
}
