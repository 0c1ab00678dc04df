/** Limits on a plan as a whole, which every service and gateway must hold in memory. */
import { channelsOf } from './channels';
import { countOf, type IdRange, rangeOf } from './id-range';
import type { Complain, Network } from './network';
import { groupSettings, profilesByName, unitSettings, withProfiles } from './profiles';

/** 32 at each of the most sites that there can be. */
const MAX_CHANNELS = 131_072;
/** A range or a profile is written once, but its lists are held once for each record. */
export const MAX_LISTED = 5_000_000;
const LISTS = ['sites', 'criticalSites', 'requestedSites', 'talkers', 'mayDial', 'mayNotDial'] as const;

type Entry = { id: IdRange; profiles?: string[]; groups?: IdRange[]; members?: IdRange[] } & {
  [List in (typeof LISTS)[number]]?: unknown[];
};

export function checkSize(plan: Network & Record<'units' | 'groups', Entry[]>, complain: Complain): void {
  const channels = plan.sites.reduce((sum, site) => sum + channelsOf(site).length, 0);
  if (channels > MAX_CHANNELS)
    complain(
      ['sites'],
      `the sites have ${channels.toLocaleString('en')} channels in all, which is over the limit of ${MAX_CHANNELS.toLocaleString('en')}`,
    );

  const profiles = profilesByName(plan.profiles);
  let listed = 0;
  for (const [kind, lent, settings] of [
    ['units', 'unitIds', unitSettings],
    ['groups', 'groupIds', groupSettings],
  ] as const) {
    const add = (written: Entry, ...path: (string | number)[]) => {
      const entry = withProfiles(written, profiles, settings);
      const each = LISTS.reduce(
        (sum, list) => sum + (entry[list]?.length ?? 0),
        countOf(entry.groups ?? entry.members ?? []),
      );
      listed += each * countOf([entry.id]);
      // Each entry past the limit is named, so that an import finds all its bad lines at once.
      if (each === 0 || listed <= MAX_LISTED) return;
      complain(
        path,
        `with ranges and profiles written out, the lists of all radios and groups are over the limit of ` +
          `${MAX_LISTED.toLocaleString('en')} entries; leave a list out to allow all`,
      );
    };
    plan[kind].forEach((entry, at) => add(entry, kind, at));
    plan.partners.forEach((partner, at) =>
      add({ id: rangeOf(partner[lent]), profiles: partner.profiles }, 'partners', at),
    );
  }
}
