/** A plan as a system file would give it, and the checking of a plan that has been edited. */
import { pathText } from '@talkpath/admin-api';
import { type SystemPlan, systemPlanSchema } from '@talkpath/system-plan';

export type WrittenEntry = { id: number | string } & Record<string, unknown>;
type Subscriber = SystemPlan['units' | 'groups'][number];

const span = (first: number, last: number) => (first === last ? first : `${first}-${last}`);

/** Keeps the order. */
function foldIds(ids: number[]): (number | string)[] {
  const folded: (number | string)[] = [];
  for (let first = 0, last = 0; first < ids.length; first = ++last) {
    while (ids[last + 1] === ids[last] + 1) last++;
    if (last - first >= 2) folded.push(span(ids[first], ids[last]));
    else folded.push(...ids.slice(first, last + 1));
  }
  return folded;
}

/** Neighbours that differ only by the ID become one entry with a range. */
function foldRecords(records: Subscriber[]): WrittenEntry[] {
  const sorted = records.toSorted((a, b) => a.id - b.id);
  const settingsOf = (record: Subscriber) => JSON.stringify({ ...record, id: 0, alias: '' });
  const entries: WrittenEntry[] = [];
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    const record = sorted[first];
    const pattern = record.alias.replaceAll(String(record.id), '{id}');
    const follows = (next: Subscriber | undefined) =>
      next?.id === sorted[last].id + 1 &&
      next.alias === pattern.replaceAll('{id}', String(next.id)) &&
      settingsOf(next) === settingsOf(record);
    const single = 'esn' in record || ('members' in record && record.members) || pattern.length > 100;
    while (!single && follows(sorted[last + 1])) last++;
    const entry: WrittenEntry = {
      ...record,
      id: span(record.id, sorted[last].id),
      alias: first === last ? record.alias : pattern,
    };
    for (const key of ['groups', 'members']) if (entry[key]) entry[key] = foldIds(entry[key] as number[]);
    entries.push(entry);
  }
  return entries;
}

export const writtenPlan = ({ network, channelMap, groups, units }: SystemPlan) => ({
  ...network,
  channelMap,
  groups: foldRecords(groups),
  units: foldRecords(units),
});

export interface PlanFault {
  kind: string;
  /** For radios and groups it may be a range. */
  key: string;
  path: string;
  message: string;
}

const ENTRIES: Record<string, [kind: string, key: string] | undefined> = {
  units: ['radio', 'id'],
  groups: ['group', 'id'],
  sites: ['site', 'code'],
  profiles: ['profile', 'name'],
  partners: ['partner', 'number'],
  numbers: ['number', 'number'],
};

/** Holds it to all that a system file is held to. Gives it back as reading that file would. */
export function checkPlan(plan: SystemPlan): { plan?: SystemPlan; faults: PlanFault[] } {
  const written = writtenPlan(plan);
  const { data, error } = systemPlanSchema.safeParse(written);
  const faults = (error?.issues ?? []).map(({ path, message }): PlanFault => {
    const [list, at, ...rest] = path;
    const [kind, field] = ENTRIES[String(list)] ?? [];
    if (!kind || !field || typeof at !== 'number')
      return { kind: 'system', key: '', path: pathText(path), message };
    const entry = written[list as 'units'][at];
    return { kind, key: String(entry[field]), path: pathText(rest), message };
  });
  return { plan: data, faults };
}

export const faultText = ({ kind, key, path, message }: PlanFault) =>
  `${[kind, key].join(' ').trim()}${path && `, ${path}`}: ${message}`;
