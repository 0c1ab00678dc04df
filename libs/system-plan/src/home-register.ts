import {
  DEFAULT_RECORD,
  groupId,
  type GroupRecord,
  type HomeUpdate,
  partnerSite,
  unitId,
  type UnitRecord,
} from '@talkpath/trunking';
import { idsOf, rangeOf } from './id-range';
import type { Provisioned, SystemPlan } from './plan';
import { groupSettings, profilesByName, unitSettings, withProfiles } from './profiles';

/** The records as call control uses them: with their profiles applied, and with the default and the lent ones added. */
export function homeRegisterOf({ network, units, groups }: SystemPlan, revision: number): HomeUpdate {
  const { system, defaults, partners } = network;
  const profiles = profilesByName(network.profiles);
  const madeUp = (kind: 'units' | 'groups') =>
    [
      ...(defaults[kind] ? [{ id: DEFAULT_RECORD, profiles: defaults[kind] }] : []),
      ...partners.flatMap((partner) =>
        idsOf(rangeOf(kind === 'units' ? partner.unitIds : partner.groupIds)).map((id) => ({
          id,
          profiles: partner.profiles,
          partner: partnerSite(partner.number),
        })),
      ),
    ].map((record) => ({ ...record, alias: '', enabled: true, barred: [] }));
  const allUnits: Provisioned<UnitRecord>[] = [
    ...units,
    ...madeUp('units').map((record) => ({ ...record, id: unitId(record.id) })),
  ];
  const allGroups: Provisioned<GroupRecord>[] = [
    ...groups,
    ...madeUp('groups').map((record) => ({ ...record, id: groupId(record.id) })),
  ];
  return {
    revision,
    replace: true,
    units: allUnits.map((entry) => {
      const record = withProfiles(entry, profiles, unitSettings);
      // The engine's own defaults are left unsaid, which keeps a large register small.
      if (system.siteDenial !== 'either') record.siteDenial ??= system.siteDenial;
      if (!system.emergencyAnywhere) record.emergencyAnywhere ??= false;
      return record;
    }),
    groups: allGroups.map((entry) => withProfiles(entry, profiles, groupSettings)),
    removedUnits: [],
    removedGroups: [],
  };
}
