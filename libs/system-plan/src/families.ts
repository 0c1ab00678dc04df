import type { GroupId } from '@talkpath/trunking';
import type { SystemPlan } from './plan';
import { homeZoneOf } from './wide-area';

/** Checks the groups that have members: multigroups, agency groups (whose members are multigroups), patches and multi-selects. */
export function checkFamilies(
  { network, groups }: SystemPlan,
  complain: (group: GroupId, message: string) => void,
): void {
  const byId = new Map(groups.map((group) => [group.id, group]));
  const homeZone = homeZoneOf(network);
  const agencies = new Set(
    groups.filter(({ members }) => members?.some((inner) => byId.get(inner)?.members)).map(({ id }) => id),
  );
  const patched = new Set<GroupId>();
  const isMultigroup = (id: GroupId) =>
    byId.get(id)?.members !== undefined && ['wait', 'interrupt'].includes(byId.get(id)?.joins ?? 'wait');
  for (const { id, members = [], joins } of groups) {
    for (const member of members) {
      const record = byId.get(member);
      const nested = isMultigroup(id) && isMultigroup(member) && !agencies.has(member);
      if (!record) complain(id, `there is no group ${member}`);
      else if (record.members && !nested)
        complain(
          id,
          `group ${member} has members itself; only a multigroup of plain groups may be a member, of another multigroup`,
        );
      else if (joins === 'patch' && patched.size === patched.add(member).size)
        complain(id, `group ${member} is in another patch`);
      else if (joins !== 'patch' && homeZone(member) !== homeZone(id))
        complain(id, `group ${member} has another home zone`);
    }
  }
}
