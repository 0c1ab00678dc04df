/** How the commands that work on the database show their results. */
import type { Change, Listing } from '@talkpath/admin-api';
import type { PlanOptions } from './plan-access';

const SIGNS = { add: '+', change: '~', remove: '-' };

export function print({ json }: PlanOptions, result: unknown, text: () => string): void {
  process.stdout.write(`${json ? JSON.stringify(result) : text()}\n`);
}

export function cellOf(value: unknown): string {
  if (typeof value === 'string') return value;
  const simple = Array.isArray(value) && value.length > 0 && value.every((item) => typeof item !== 'object');
  return simple ? value.join(',') : (JSON.stringify(value) ?? '');
}

export function table(rows: unknown[][]): string {
  const cells = rows.map((row) => row.map(cellOf));
  const widths = cells[0].map((_, at) => cells.reduce((most, row) => Math.max(most, row[at].length), 0));
  return cells
    .map((row) =>
      row
        .map((cell, at) => cell.padEnd(widths[at]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export const pageNote = ({ items, total, next }: Listing<unknown>) =>
  next === undefined ? `${total} in all` : `${items.length} of ${total}; for more, add --offset ${next}`;

export const timeOf = (atMs: number | undefined) =>
  atMs === undefined ? '' : new Date(atMs).toISOString().replace(/\.\d+/, '');

export function changeText({ kind, key, action, fields }: Change): string {
  const shown = (value: unknown) => JSON.stringify(value) ?? 'unset';
  if (action === 'change') {
    const lines = fields.map(({ name, before, after }) => `    ${name}: ${shown(before)} -> ${shown(after)}`);
    return [`${SIGNS[action]} ${kind} ${key}`, ...lines].join('\n');
  }
  // The key is shown already. A telephone number's `id` is not its key, but what it reaches.
  const keyNames = kind === 'number' ? ['number'] : ['id', 'code'];
  const settings = fields
    .filter(({ name }) => !keyNames.includes(name))
    .map(({ name, before, after }) => `${name}: ${shown(before ?? after)}`)
    .filter((text) => !/^alias: ""$|^enabled: true$|^barred: \[\]$/.test(text));
  return `${SIGNS[action]} ${kind} ${key}  ${settings.join(', ')}`.trimEnd();
}
