import { setImmediate as breathe } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { StoredPlan } from '@talkpath/database';
import { homeRegisterOf } from '@talkpath/system-plan';
import type { HomeUpdate, Registers } from '@talkpath/trunking';
import { STEP_RECORDS } from './home-steps';

/** What turns the held home register into the plan's, so that one edit does not resend every radio to every site. */
export async function homeChange(
  held: Registers,
  { plan, revision, changedUnits }: StoredPlan,
): Promise<HomeUpdate> {
  const ids = changedUnits && new Set(changedUnits);
  const only = <Entry extends { id: number }>(entries: Entry[]) =>
    ids ? entries.filter(({ id }) => ids.has(id)) : entries;
  // With profiles applied, so that a change to one shows in every record that names it.
  const wanted = homeRegisterOf({ ...plan, units: only(plan.units) }, revision);
  const compared = ids ? new Map(only([...held.units.values()]).map((unit) => [unit.id, unit])) : held.units;
  const [units, removedUnits] = await difference(compared, only(wanted.units));
  const [groups, removedGroups] = await difference(held.groups, wanted.groups);
  return { revision, replace: false, units, groups, removedUnits, removedGroups };
}

async function difference<Id, Entry extends { id: Id }>(
  held: Map<Id, Entry>,
  wanted: Entry[],
): Promise<[Entry[], Id[]]> {
  const changed: Entry[] = [];
  for (const [at, entry] of wanted.entries()) {
    if (at % STEP_RECORDS === 0) await breathe();
    if (!isDeepStrictEqual(entry, held.get(entry.id))) changed.push(entry);
  }
  const ids = new Set(wanted.map(({ id }) => id));
  return [changed, [...held.keys()].filter((id) => !ids.has(id))];
}
