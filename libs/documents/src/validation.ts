import { z } from 'zod';
import { likelyMeant } from './hints';
import { LIMITS } from './limits';
import { portionsOf } from './portions';
import { DocumentError, type Path, type Problem } from './problems';
import { readAgain } from './second-reading';
import { descend, type Tree, valueOf } from './tree';

type Issue = z.core.$ZodIssue;

/** A schema's later stages run only once its earlier ones pass, and each may ask for a second reading. */
const MAX_READINGS = 4;
const SHOWN_CHARACTERS = 40;
const PORTION_VALUES = 50_000;
/** Marks an issue for which the schema has no words of its own. */
const UNWORDED = '\0';

const TYPE_NAMES: Record<string, string> = {
  array: 'a list, such as [1, 2]',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'keys with values',
  record: 'keys with values',
  string: 'text',
};

/** For each list of unknown keys that zod reports, the keys that are allowed there. */
const allowedKeys = new WeakMap<string[], string[]>();

function word(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      if (issue.inst instanceof z.ZodObject) allowedKeys.set(issue.keys, Object.keys(issue.inst.shape));
      return UNWORDED;
    case 'invalid_type':
    case 'invalid_value':
    case 'too_big':
    case 'too_small':
      return UNWORDED;
    case 'invalid_union':
      return issue.errors.length > 0 ? UNWORDED : undefined;
    default:
      return undefined;
  }
}

export function validate<Schema extends z.ZodType>(
  file: string,
  root: Tree,
  schema: Schema,
): z.output<Schema> {
  refuseIfHopeless(file, root, schema);
  const result = read(root, schema);
  if ('data' in result) return result.data;
  throw new DocumentError(
    file,
    result.issues.flatMap((issue) => problemsOf(issue, root)),
  );
}

function read<Schema extends z.ZodType>(
  root: Tree,
  schema: Schema,
  counts: (issue: Issue) => boolean = () => true,
): { data: z.output<Schema> } | { issues: Issue[] } {
  for (let reading = 1; ; reading++) {
    const result = schema.safeParse(valueOf(root), { error: word });
    if (result.success) return { data: result.data };
    const issues = result.error.issues.flatMap(narrow).filter(counts);
    if (reading >= MAX_READINGS || !readAgain(root, issues)) return { issues };
  }
}

/** zod holds every issue that it finds, and millions would exhaust the heap. So a large file is first tried in portions. */
function refuseIfHopeless(file: string, root: Tree, schema: z.ZodType): void {
  // A portion lacks what it refers to, and its lists may be short.
  const ofOneValue = (issue: Issue) =>
    issue.code !== 'custom' && !(issue.code === 'too_small' && issue.origin === 'array');
  const found: Issue[] = [];
  for (const portion of portionsOf(root, PORTION_VALUES)) {
    const result = read(portion.tree, schema, ofOneValue);
    for (const issue of 'issues' in result ? result.issues : []) {
      if (found.push({ ...issue, path: [...portion.locate(issue.path)] }) <= LIMITS.problems) continue;
      const first = found.slice(0, LIMITS.problemsShown).flatMap((shown) => problemsOf(shown, root));
      throw new DocumentError(file, first, `over ${LIMITS.problems.toLocaleString('en')}`);
    }
  }
}

/** Of the forms that a union allows, speaks of the one that the value comes nearest to. */
function narrow(issue: Issue): Issue[] {
  if (issue.code !== 'invalid_union' || issue.message !== UNWORDED) return [issue];
  const cost = (inner: Issue) =>
    inner.code === 'unrecognized_keys'
      ? inner.keys.length
      : inner.code === 'invalid_type' && inner.path.length === 0
        ? 1_000
        : 1;
  const total = (issues: Issue[]) => issues.reduce((sum, inner) => sum + cost(inner), 0);
  const [nearest] = issue.errors.toSorted((a, b) => total(a) - total(b));
  return nearest.flatMap((inner) => narrow({ ...inner, path: [...issue.path, ...inner.path] }));
}

function problemsOf(issue: Issue, root: Tree): Problem[] {
  const at = (path: Path, cause: string) => ({ line: descend(root, path).tree.line, path, cause });
  if (issue.code === 'unrecognized_keys') {
    const allowed = allowedKeys.get(issue.keys) ?? [];
    return issue.keys.map((key) => {
      const meant = likelyMeant(key, allowed);
      const hint = meant ? `did you mean "${meant}"?` : `the keys here are ${allowed.join(', ')}`;
      return at([...issue.path, key], `unknown key; ${hint}`);
    });
  }
  const { tree, found } = descend(root, issue.path);
  if (!found) return [at(issue.path, issue.code === 'custom' ? issue.message : 'this key is missing')];
  if (tree.kind === 'scalar' && tree.value === null) {
    return [at(issue.path, 'there is no value; give one, or remove the line')];
  }
  return [at(issue.path, issue.message === UNWORDED ? causeOf(issue, tree) : issue.message)];
}

function causeOf(issue: Issue, tree: Tree): string {
  const given = shown(tree);
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${given}`;
    case 'invalid_value': {
      const choices = issue.values.map(String);
      const meant =
        tree.kind === 'scalar' && typeof tree.value === 'string' && likelyMeant(tree.value, choices);
      return `expected ${choices.join(' or ')}, not ${given}${meant ? `; did you mean "${meant}"?` : ''}`;
    }
    case 'too_big':
      return beyond(issue.inclusive ? 'at most' : 'less than', issue.maximum, issue.origin, given);
    case 'too_small':
      return beyond(issue.inclusive ? 'at least' : 'more than', issue.minimum, issue.origin, given);
    default:
      return `${given} is not allowed here`;
  }
}

function beyond(relation: string, limit: number | bigint, origin: string, given: string): string {
  if (origin === 'array') return `needs ${relation} ${limit} ${limit === 1 ? 'entry' : 'entries'}`;
  if (origin === 'string') return `needs ${relation} ${limit} ${limit === 1 ? 'character' : 'characters'}`;
  return `must be ${relation} ${limit}, not ${given}`;
}

function shown(tree: Tree): string {
  if (tree.kind !== 'scalar') return tree.kind === 'list' ? 'a list' : TYPE_NAMES.object;
  const { written, value } = tree;
  const short = written.length > SHOWN_CHARACTERS ? `${written.slice(0, SHOWN_CHARACTERS)}…` : written;
  return typeof value === 'string' ? JSON.stringify(short) : short;
}
