import type { Change } from '@talkpath/admin-api';
import type { SystemPlan } from '@talkpath/system-plan';
import { changeOf, changesOf } from '../audit/differences';

const settingsOf = ({ network: { system, timers, homeZones, defaults } }: SystemPlan) => ({
  ...system,
  ...timers,
  homeZones,
  defaults,
});

/** The database does not tell an empty list of privileges from none. */
const asStored = (units: SystemPlan['units']) =>
  units.map((unit) => (unit.privileges?.length === 0 ? { ...unit, privileges: undefined } : unit));

export function planChanges(before: SystemPlan | undefined, after: SystemPlan): Change[] {
  const [was, is] = [before?.network, after.network];
  return [
    changeOf('system', 'settings', before && settingsOf(before), settingsOf(after)),
    changesOf('site', ({ code }) => code, was?.sites, is.sites),
    changesOf('frequency', ({ channel }) => channel, before?.channelMap, after.channelMap),
    changesOf('profile', ({ name }) => name, was?.profiles, is.profiles),
    changesOf('number', ({ number }) => number, was?.numbers, is.numbers),
    changesOf('partner', ({ number }) => number, was?.partners, is.partners),
    changesOf('group', ({ id }) => id, before?.groups, after.groups),
    changesOf('radio', ({ id }) => id, before?.units, asStored(after.units)),
  ].flat();
}
