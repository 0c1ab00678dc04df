/** Between a record and what its form holds while it is typed. The form's shape comes from the record's schema. */
import type { FieldProblem } from '@talkpath/admin-api';
import { z } from 'zod';

/** The part of JSON Schema that the records use. */
export interface Shape {
  type?: string;
  enum?: string[];
  items?: Shape;
  properties?: Record<string, Shape>;
  required?: string[];
  default?: unknown;
  description?: string;
  minimum?: number;
  maximum?: number;
}

export type Fields = Record<string, unknown>;

/** Text for what is typed or chosen, a list for ticks and rows, and `undefined` for a section that is off. */
export type Draft = string | string[] | Drafts | Drafts[] | undefined;
export interface Drafts {
  [field: string]: Draft;
}

const MAX_IDS = 5_000;
/** Stands for an empty list, where leaving the list out means everything. */
const NONE = 'none';

export const shapeOf = (schema: z.ZodType) =>
  z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as Shape;

const isNumeric = ({ type }: Shape = {}) => type === 'integer' || type === 'number';

export function kindOf(shape: Shape) {
  if (shape.type === 'object') return 'section';
  if (shape.type === 'array')
    return shape.items?.type === 'object' ? 'rows' : shape.items?.enum ? 'ticks' : 'list';
  return shape.type === 'boolean' ? 'flag' : shape.enum ? 'choice' : isNumeric(shape) ? 'number' : 'text';
}

/** As `200-203, 300`. */
export function idsText(ids: number[]): string {
  const runs: [number, number][] = [];
  for (const id of ids) {
    const last = runs.at(-1);
    if (last && id === last[1] + 1) last[1] = id;
    else runs.push([id, id]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(', ');
}

/** The IDs, or else what is wrong. */
export function readIds(text: string): number[] | string {
  const ids: number[] = [];
  for (const part of text
    .replace(/\s*[-–]\s*/g, '-')
    .split(/[\s,;]+/)
    .filter(Boolean)) {
    const [, first, last = first] = /^(\d{1,9})(?:-(\d{1,9}))?$/.exec(part) ?? [];
    if (first === undefined || +last < +first)
      return `"${part.slice(0, 20)}" is not a number, or a range such as 200-209`;
    if (ids.length + (+last - +first) >= MAX_IDS) return `at most ${MAX_IDS.toLocaleString('en')} numbers`;
    for (let id = +first; id <= +last; id++) ids.push(id);
  }
  return ids;
}

function draftOf(shape: Shape, given: unknown): Draft {
  const value = given ?? shape.default;
  switch (kindOf(shape)) {
    case 'section':
      return value === undefined ? undefined : draftsOf(shape, value as Fields);
    case 'rows':
      return ((value ?? []) as Fields[]).map((row) => draftsOf(shape.items ?? {}, row));
    case 'ticks':
      return (value ?? []) as string[];
    case 'list': {
      const items = value as (number | string)[] | undefined;
      if (!items?.length) return items && shape.default === undefined ? NONE : '';
      return isNumeric(shape.items) ? idsText(items as number[]) : items.join(', ');
    }
    default:
      return (value as string | number | boolean | undefined)?.toString() ?? '';
  }
}

export const draftsOf = ({ properties = {} }: Shape, record: Fields): Drafts =>
  Object.fromEntries(Object.entries(properties).map(([name, shape]) => [name, draftOf(shape, record[name])]));

export const pathTo = (parent: string, name: string) => (parent ? `${parent}.${name}` : name);

/** Adds to `problems` what cannot be read. All other judgement is the server's. */
export function recordOf(
  { properties = {} }: Shape,
  drafts: Drafts,
  problems: FieldProblem[],
  path = '',
): Fields {
  const entries = Object.entries(properties).map(
    ([name, shape]) => [name, valueOf(shape, drafts[name], problems, pathTo(path, name))] as const,
  );
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function valueOf(shape: Shape, draft: Draft, problems: FieldProblem[], path: string): unknown {
  const kind = kindOf(shape);
  if (draft === undefined || draft.length === 0) return undefined;
  if (kind === 'section') return recordOf(shape, draft as Drafts, problems, path);
  if (kind === 'rows')
    return (draft as Drafts[]).map((row, at) => recordOf(shape.items ?? {}, row, problems, `${path}[${at}]`));
  if (typeof draft !== 'string' || path === 'password') return draft;
  const text = draft.trim();
  if (!text) return undefined;
  if (kind === 'flag') return text === 'true';
  if (kind === 'number')
    return /^\d{1,15}$/.test(text)
      ? Number(text)
      : void problems.push({ path, message: 'expected a whole number' });
  if (kind !== 'list') return text;
  if (text.toLowerCase() === NONE) return [];
  if (!isNumeric(shape.items)) return text.split(/\s*[,;]\s*/).filter(Boolean);
  const ids = readIds(text);
  return typeof ids === 'string' ? void problems.push({ path, message: ids }) : ids;
}

export const differing = (a: Drafts, b: Drafts) =>
  Object.keys(a).filter((name) => JSON.stringify(a[name]) !== JSON.stringify(b[name]));
