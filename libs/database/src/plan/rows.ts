import type { Provisioned, SystemPlan } from '@talkpath/system-plan';
import {
  groupId,
  type GroupRecord,
  type Privilege,
  type Service,
  unitId,
  type UnitRecord,
} from '@talkpath/trunking';
import type { Group, Unit } from '../generated/prisma/client';
import type { TableContents } from '../connection/upsert-rows';
import { channelRows, partnerRow, profileRow, siteRow, systemRow } from './network-rows';
import { withNulls, withoutNulls } from './nullable';

const SETTINGS = ['profiles', 'priority', 'subBand'] as const;
const UNIT_SETTINGS = [
  ...SETTINGS,
  'esn',
  'siteDenial',
  'emergencyAnywhere',
  'mayDial',
  'mayNotDial',
] as const;
const GROUP_SETTINGS = [
  ...SETTINGS,
  'trunking',
  'priorityMonitor',
  'start',
  'criticalSites',
  'requestedSites',
  'interrupt',
  'codec',
  'serviceMode',
  'members',
  'joins',
  'record',
  'talkers',
] as const;

/** All but the radios and groups, as the rows of each table, parents first. */
export function networkTables({ network, channelMap }: SystemPlan): TableContents[] {
  return [
    { table: 'system', key: ['id'], rows: [systemRow(network, channelMap)] },
    { table: 'sites', key: ['code'], rows: network.sites.map(siteRow) },
    { table: 'channels', key: ['siteCode', 'number'], rows: network.sites.flatMap(channelRows) },
    { table: 'profiles', key: ['name'], rows: network.profiles.map(profileRow) },
    { table: 'partners', key: ['number'], rows: network.partners.map(partnerRow) },
  ];
}

const subscriptionRow = ({ id, alias, enabled, sites, barred }: GroupRecord | UnitRecord) => ({
  id,
  alias,
  enabled,
  allSites: !sites,
  sites: sites ?? [],
  barred,
});

export const groupRow = (group: Provisioned<GroupRecord>): Omit<Group, 'dispatched'> => ({
  ...subscriptionRow(group),
  ...withNulls(group, GROUP_SETTINGS),
});

/** Not spreads, which stand out in the profile of a large import. */
export const unitRow = (unit: Provisioned<UnitRecord>): Unit =>
  Object.assign(
    subscriptionRow(unit),
    { allGroups: !unit.groups, groups: unit.groups ?? [], privileges: unit.privileges ?? [] },
    withNulls(unit, UNIT_SETTINGS),
  );

const subscriptionOf = ({ alias, enabled, allSites, sites, barred }: Group | Unit) => ({
  alias,
  enabled,
  sites: allSites ? undefined : sites,
  barred: barred as Service[],
});

export const groupOf = (row: Group): Provisioned<GroupRecord> => ({
  ...withoutNulls<Provisioned<GroupRecord>>(row, GROUP_SETTINGS),
  id: groupId(row.id),
  ...subscriptionOf(row),
});

export const unitOf = (row: Unit): Provisioned<UnitRecord> => ({
  ...withoutNulls<Provisioned<UnitRecord>>(row, UNIT_SETTINGS),
  id: unitId(row.id),
  ...subscriptionOf(row),
  groups: row.allGroups ? undefined : row.groups.map(groupId),
  privileges: row.privileges.length > 0 ? (row.privileges as Privilege[]) : undefined,
});
