import { randomInt } from 'node:crypto';
import type { HomeUpdate } from '@talkpath/trunking';

/** Every service, and each gateway's modem thread, takes in one step without a pause. */
export const STEP_RECORDS = 2_000;

/** Cuts a large change into steps. Removals come first, then groups, then the radios that may name them. */
export function homeSteps(change: HomeUpdate): HomeUpdate[] {
  const { groups, units, revision } = change;
  const count = Math.max(1, Math.ceil((groups.length + units.length) / STEP_RECORDS));
  return Array.from({ length: count }, (_, step) => {
    const [from, to] = [step * STEP_RECORDS, (step + 1) * STEP_RECORDS];
    return {
      ...change,
      ...(step > 0 && { removedUnits: [], removedGroups: [] }),
      groups: groups.slice(from, to),
      units: units.slice(Math.max(0, from - groups.length), Math.max(0, to - groups.length)),
      // Copies that have the same revision are taken to be alike, so one that is part way must match no other.
      revision: step === count - 1 ? revision : randomInt(1, revision),
    };
  });
}
