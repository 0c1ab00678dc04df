import { LIMITS } from './limits';

export type Path = readonly PropertyKey[];

export interface Problem {
  /** From 1. Absent if the problem is with the file as a whole. */
  line?: number;
  path?: Path;
  cause: string;
}

/** Everything that is wrong with a file, one problem to a line of the message. */
export class DocumentError extends Error {
  readonly problems: Problem[];

  constructor(
    readonly file: string,
    problems: Problem[],
    /** How many there are, if these are only the first. */
    count?: string,
  ) {
    const sorted = problems.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
    const lines = sorted.slice(0, LIMITS.problemsShown).map((problem) => describe(file, problem));
    if (!count && sorted.length > lines.length) lines.push(`and ${sorted.length - lines.length} more`);
    super(
      sorted.length > 1 ? [`${file} has ${count ?? sorted.length} problems:`, ...lines].join('\n') : lines[0],
    );
    this.problems = sorted;
  }
}

function describe(file: string, { line, path = [], cause }: Problem): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  const text = [line ? `${file}:${line}` : file, steps.join('').replace(/^\./, ''), cause]
    .filter(Boolean)
    .join(': ');
  // A file's own text must not steer the terminal.
  return text.replace(/\p{Cc}/gu, '\ufffd');
}
