import { Accounts } from '@talkpath/access';
import { PLAN_RECORDS, user, userName } from '@talkpath/admin-api';
import { type Database, PlanStore } from '@talkpath/database';
import type { z } from 'zod';
import { channels } from './channels';
import { inNetwork, profiles, sites, zones } from './network';
import { numbers } from './numbers';
import { type Collection, Records } from './records';
import { groups, radios } from './subscribers';

export const RECORD_SCHEMAS = { ...PLAN_RECORDS, users: user };
export type CollectionName = keyof typeof RECORD_SCHEMAS;

function users(accounts: Accounts): Collection<z.output<typeof user>> {
  // No user has an empty name.
  const nameIn = (key: string) => userName.safeParse(key).data ?? '';
  return {
    noun: 'user',
    schema: user,
    keyFields: ['name'],
    list: (query) => accounts.users(query),
    get: (key) => accounts.user(nameIn(key)),
    write: ({ key, actor }, update) => accounts.writeUser(nameIn(key), actor, update),
  };
}

export function recordsOf(database: Database, name: CollectionName): Records {
  const store = new PlanStore(database);
  const makers = {
    zones: () => new Records(inNetwork(store, zones)),
    sites: () => new Records(inNetwork(store, sites)),
    channels: () => new Records(inNetwork(store, channels)),
    profiles: () => new Records(inNetwork(store, profiles)),
    numbers: () => new Records(inNetwork(store, numbers)),
    radios: () => new Records(radios(store)),
    groups: () => new Records(groups(store)),
    users: () => new Records(users(new Accounts(database))),
  };
  return makers[name]() as unknown as Records;
}
