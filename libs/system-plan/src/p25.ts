/** A site's P25 conventional channels, and the maps between their IDs and the system's. */
import { z } from 'zod';
import { HIGHEST_ID } from './id-range';
import type { Complain, Network } from './network';
import { whole } from './whole';

/** TIA-102.AABF-A §7.4, Subscriber Unit Address. */
const HIGHEST_P25_UNIT = 0xfffffc;
/** Each is registered on its behalf, so the number has a bound. */
const MOST_MAPPED_UNITS = 4_096;
/** In a receiver's settings these two mean "any", and they are never sent. */
const WILDCARD_NACS = [0xf7e, 0xf7f];

const id = whole(1, HIGHEST_ID);
const frequencyHz = whole(25e6, 1_000e6).multipleOf(5);

export const p25Channel = z.strictObject({
  channel: whole(1, 1023),
  nac: whole(0, 0xfff)
    .refine((nac) => !WILDCARD_NACS.includes(nac), 'this NAC is for receivers only')
    .default(0x293),
  groups: z
    .array(z.strictObject({ p25: whole(1, 0xffff), id }))
    .max(64)
    .default([]),
  /** The P25 radios. An entry maps `count` IDs in a row. */
  units: z
    .array(
      z.strictObject({ p25: whole(1, HIGHEST_P25_UNIT), id, count: whole(1, MOST_MAPPED_UNITS).default(1) }),
    )
    .max(MOST_MAPPED_UNITS)
    .default([]),
  /** The ID under which any other P25 radio appears. */
  unmappedUnit: id,
  /** P25 radios know the system's own radios by their IDs plus this. */
  unitOffset: whole(0, HIGHEST_P25_UNIT - 0xffff).default(0),
  /** The rest is for the broadcasts alone. */
  wacn: whole(1, 0xffffe).default(1),
  system: whole(1, 0xffe).default(1),
  rfss: whole(1, 0xfe).default(1),
  outboundHz: frequencyHz.optional(),
  inboundHz: frequencyHz.optional(),
});

export type P25ChannelPlan = z.output<typeof p25Channel>;

export function checkP25Channels({ sites }: Network, complain: Complain): void {
  const standIns = new Set<number>();
  sites.forEach(({ p25 = [] }, site) =>
    p25.forEach((plan, at) => {
      const here: Complain = (path, message) => complain(['sites', site, 'p25', at, ...path], message);
      // The floor tells talkers apart by their IDs alone.
      if (standIns.size === standIns.add(plan.unmappedUnit).size)
        here(['unmappedUnit'], `another P25 channel uses ${plan.unmappedUnit}; each needs its own`);
      if ((plan.outboundHz === undefined) !== (plan.inboundHz === undefined))
        here(['inboundHz'], 'outboundHz and inboundHz go together');
      if (plan.units.reduce((sum, { count }) => sum + count, 0) > MOST_MAPPED_UNITS)
        return here(['units'], `at most ${MOST_MAPPED_UNITS} radios`);
      checkMap(plan.groups, { p25: [], id: [] }, (path, message) => here(['groups', ...path], message));
      checkMap(plan.units, { p25: [], id: [plan.unmappedUnit] }, (path, message) =>
        here(['units', ...path], message),
      );
    }),
  );
}

/** A map must read the same both ways. */
function checkMap(
  entries: { p25: number; id: number; count?: number }[],
  taken: Record<'p25' | 'id', number[]>,
  complain: Complain,
): void {
  for (const side of ['p25', 'id'] as const) {
    const highest = side === 'id' ? HIGHEST_ID : HIGHEST_P25_UNIT;
    const runs = entries.map(({ [side]: first, count = 1 }, at) => ({ first, last: first + count - 1, at }));
    let reached = 0;
    for (const { first, last, at } of runs.sort((a, b) => a.first - b.first)) {
      const repeated = first <= reached ? first : taken[side].find((id) => id >= first && id <= last);
      if (repeated) complain([at, side], `${repeated} is mapped twice`);
      if (last > highest) complain([at, 'count'], `this runs past the highest ID, ${highest}`);
      reached = Math.max(reached, last);
    }
  }
}

/** A call under an ID that nobody has provisioned would only be refused. */
export function checkP25Subscribers(
  { sites }: Pick<Network, 'sites'>,
  listed: Record<'units' | 'groups', ReadonlySet<number>>,
  complain: Complain,
): void {
  sites.forEach(({ p25 = [] }, site) =>
    p25.forEach(({ groups, unmappedUnit }, at) => {
      const path = ['sites', site, 'p25', at];
      if (!listed.units.has(unmappedUnit))
        complain([...path, 'unmappedUnit'], `there is no radio ${unmappedUnit}`);
      groups.forEach(({ id: group }, index) => {
        if (!listed.groups.has(group))
          complain([...path, 'groups', index, 'id'], `there is no group ${group}`);
      });
    }),
  );
}
