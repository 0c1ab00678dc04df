import { checked, type ListQuery, listQuery } from '@talkpath/admin-api';
import { type CollectionName, type Records, recordsOf, tagged } from '@talkpath/provisioning';
import { cellOf, pageNote, print, table } from '../provision/output';
import { actor, type PlanOptions, withDatabase } from '../provision/plan-access';
import { keyFrom, settingsFrom } from './settings';

export type ListOptions = PlanOptions & { search?: string; offset?: string; limit?: string };
export type ChangeOptions = PlanOptions & { ifMatch?: string } & Record<string, unknown>;

const COLUMNS: Record<CollectionName, string[]> = {
  zones: ['id', 'sites', 'homeGroups'],
  sites: ['code', 'name', 'zone', 'mode', 'controlChannel', 'trafficChannels'],
  channels: ['site', 'number', 'role', 'outboundHz'],
  radios: ['id', 'alias', 'enabled', 'profiles', 'groups'],
  groups: ['id', 'alias', 'enabled', 'profiles', 'members'],
  profiles: ['name', 'priority', 'barred', 'sites'],
  numbers: ['number', 'use', 'id', 'unbarred'],
  users: ['name', 'role', 'enabled', 'hasPassword', 'unit', 'groups'],
};

export const queryOf = ({ search, offset, limit }: ListOptions): ListQuery =>
  checked(listQuery, { search, offset, limit });

const withRecords = <T>(name: CollectionName, options: PlanOptions, use: (records: Records) => Promise<T>) =>
  withDatabase(options, (database) => use(recordsOf(database, name)));

export async function list(name: CollectionName, options: ListOptions): Promise<void> {
  const query = queryOf(options);
  const page = await withRecords(name, options, (records) => records.list(query));
  print(options, { ...page, items: page.items.map(tagged) }, () => {
    const heading = COLUMNS[name].map((key) => key.replace(/[A-Z]/g, '-$&').toUpperCase());
    const rows = (page.items as Record<string, unknown>[]).map((item) =>
      COLUMNS[name].map((key) => item[key]),
    );
    return `${table([heading, ...rows])}\n\n${pageNote(page)}`;
  });
}

export async function show(name: CollectionName, key: string, options: PlanOptions): Promise<void> {
  const item = tagged(await withRecords(name, options, (records) => records.get(key)));
  print(options, item, () =>
    table(Object.entries<unknown>(item).filter(([, value]) => cellOf(value) !== '')),
  );
}

export async function add(name: CollectionName, key: string, options: ChangeOptions): Promise<void> {
  const given = { ...keyFrom(name, key), ...(await settingsFrom(name, options)) };
  const item = await withRecords(name, options, (records) => records.create(given, { actor: actor() }));
  const hint =
    name === 'users' && !options.passwordStdin ? ` For a log-in link: talkpath users link ${key}` : '';
  print(options, tagged(item), () => `Added ${name.slice(0, -1)} ${key}.${hint}`);
}

export async function set(name: CollectionName, key: string, options: ChangeOptions): Promise<void> {
  const patch = await settingsFrom(name, options);
  if (Object.keys(patch).length === 0)
    throw new Error(`Give a setting to change. See: talkpath ${name} set --help`);
  const item = await withRecords(name, options, (records) =>
    records.patch(key, patch, { actor: actor(), ifMatch: options.ifMatch }),
  );
  print(options, tagged(item), () => `Saved ${name.slice(0, -1)} ${key}.`);
}

export async function remove(name: CollectionName, key: string, options: ChangeOptions): Promise<void> {
  await withRecords(name, options, (records) =>
    records.remove(key, { actor: actor(), ifMatch: options.ifMatch }),
  );
  print(options, { removed: key }, () => `Removed ${name.slice(0, -1)} ${key}.`);
}
