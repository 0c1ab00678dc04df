import { PLAN_RECORDS, user } from '@talkpath/admin-api';
import { type Fields, idsText, type Shape, shapeOf } from './draft';

export interface Collection {
  title: string;
  noun: string;
  shape: Shape;
  /** The fields that make its key in a path. */
  key: string[];
  columns: string[];
  /** Shown in the form besides the columns. The rest are under "More settings". */
  main?: string[];
  /** Its name in import and export. */
  list?: string;
}

const { zones, sites, channels, radios, groups, profiles } = PLAN_RECORDS;

export const COLLECTIONS: Record<string, Collection> = {
  radios: {
    title: 'Radios',
    noun: 'radio',
    shape: shapeOf(radios),
    key: ['id'],
    columns: ['id', 'alias', 'groups', 'profiles', 'priority', 'enabled'],
    main: ['sites'],
    list: 'radios',
  },
  groups: {
    title: 'Groups',
    noun: 'group',
    shape: shapeOf(groups),
    key: ['id'],
    columns: ['id', 'alias', 'members', 'joins', 'priority', 'record', 'enabled'],
    main: ['profiles', 'sites'],
    list: 'talkgroups',
  },
  profiles: {
    title: 'Profiles',
    noun: 'profile',
    shape: shapeOf(profiles),
    key: ['name'],
    columns: ['name', 'priority', 'sites', 'barred'],
    main: ['privileges'],
  },
  numbers: {
    title: 'Phone numbers',
    noun: 'number',
    shape: shapeOf(PLAN_RECORDS.numbers),
    key: ['number'],
    columns: ['number', 'use', 'id', 'unbarred'],
  },
  sites: {
    title: 'Sites',
    noun: 'site',
    shape: shapeOf(sites),
    key: ['code'],
    columns: ['code', 'name', 'zone', 'controlChannel', 'trafficChannels', 'neighbours', 'mode'],
  },
  channels: {
    title: 'Channels',
    noun: 'channel',
    shape: shapeOf(channels),
    key: ['site', 'number'],
    columns: ['site', 'number', 'role', 'outboundHz', 'alternateControl', 'protected'],
    list: 'channels',
  },
  zones: {
    title: 'Zones',
    noun: 'zone',
    shape: shapeOf(zones),
    key: ['id'],
    columns: ['id', 'sites', 'homeGroups'],
  },
  users: {
    title: 'Users',
    noun: 'user',
    shape: shapeOf(user.omit({ hasPassword: true })),
    key: ['name'],
    columns: ['name', 'role', 'groups', 'unit', 'enabled'],
    main: ['password'],
  },
};

export const keyOf = ({ key }: Collection, record: Fields) =>
  key.map((name) => String(record[name])).join('-');

/** Any value of a record, for a table. */
export function shown(value: unknown): string {
  if (value === undefined || value === null || value === '') return '–';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (!Array.isArray(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  if (value.length === 0) return 'none';
  return value.every((item) => typeof item === 'number') ? idsText(value) : value.map(shown).join(', ');
}
