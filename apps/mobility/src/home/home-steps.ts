import { randomInt } from 'node:crypto';
import type { GroupRecord, HomeUpdate, UnitRecord } from '@talkpath/trunking';

/** Every service, and each gateway's modem thread, takes in one step without a pause. */
export const STEP_RECORDS = 2_000;
/** This many entries in a record's lists are as much work as the record. */
const ENTRIES_PER_RECORD = 25;

const weightOf = (record: UnitRecord | GroupRecord) =>
  Object.values(record).reduce<number>(
    (sum, value) => sum + (Array.isArray(value) ? value.length / ENTRIES_PER_RECORD : 0),
    1,
  );

/** Cuts a large change into steps. Removals come first, then groups, then the radios that may name them. */
export function homeSteps(change: HomeUpdate): HomeUpdate[] {
  const { groups, units, revision } = change;
  const steps: HomeUpdate[] = [{ ...change, groups: [], units: [] }];
  let weight = 0;
  const stepFor = (record: UnitRecord | GroupRecord) => {
    if (weight >= STEP_RECORDS) {
      steps.push({ ...change, groups: [], units: [], removedUnits: [], removedGroups: [] });
      weight = 0;
    }
    weight += weightOf(record);
    return steps[steps.length - 1];
  };
  for (const group of groups) stepFor(group).groups.push(group);
  for (const unit of units) stepFor(unit).units.push(unit);
  // Copies that have the same revision are taken to be alike, so one that is part way must match no other.
  for (const step of steps.slice(0, -1)) step.revision = randomInt(1, revision);
  return steps;
}
