/** The fixed network, to and from its rows. */
import type { Network, SitePlan, SystemPlan } from '@talkpath/system-plan';
import type { Channel, Partner, Profile, Site, System } from '../generated/prisma/client';
import { withNulls, withoutNulls } from './nullable';

export const SYSTEM_ID = 1;

const SYSTEM_OPTIONS = ['channelPlan', 'callBack'] as const;
const SITE_OPTIONS = [
  'mode',
  'rotateControlS',
  'restriction',
  'maxIndividualCalls',
  'stationId',
  'p25',
] as const;

export const systemRow = (
  { system, timers, homeZones, defaults, numbers }: Network,
  channelMap: SystemPlan['channelMap'] = [],
): Omit<System, 'revision'> => ({
  id: SYSTEM_ID,
  ...system,
  ...withNulls(system, SYSTEM_OPTIONS),
  ...timers,
  ...withNulls(timers, ['telephoneLimitMs']),
  numbers: numbers ?? null,
  homeZones,
  defaults,
  channelMap,
});

export const profileRow = (
  { name, ...settings }: Network['profiles'][number],
  position: number,
): Profile => ({ name, position, settings });

export const partnerRow = (partner: Network['partners'][number], position: number): Partner => ({
  ...partner,
  position,
  zone: partner.zone ?? null,
});

export const siteRow = (site: SitePlan, position: number): Site => ({
  code: site.code,
  position,
  name: site.name,
  neighbours: site.neighbours,
  broadcastFrames: site.superframe.broadcastFrames ?? null,
  pagingGroups: site.superframe.pagingGroups ?? null,
  pagingFrames: site.superframe.pagingFrames ?? null,
  multipurposeFrames: site.superframe.multipurposeFrames ?? null,
  iterations: site.superframe.iterations ?? null,
  composite: site.composite,
  alternateControl: site.alternateControl,
  intermittent: site.intermittent,
  autoRestriction: site.autoRestriction,
  zone: site.zone,
  channelMarks: site.channels,
  ...withNulls(site, SITE_OPTIONS),
});

export function channelRows(site: SitePlan): Channel[] {
  const use = (role: Channel['role'], number: number, ran?: number, group?: number) => ({
    siteCode: site.code,
    number,
    role,
    ran: ran ?? null,
    groupId: group ?? null,
  });
  return [
    use('control', site.controlChannel),
    ...site.trafficChannels.map((number) => use('traffic', number)),
    ...(site.secondControlChannel === undefined ? [] : [use('second_control', site.secondControlChannel)]),
    ...site.conventional.map(({ channel, ran, group }) => use('conventional', channel, ran, group)),
  ].map((row, position) => ({ ...row, position }));
}

interface NetworkRows {
  system: System;
  sites: (Site & { channels: Channel[] })[];
  profiles: Profile[];
  partners: Partner[];
}

export function networkOf({ system, sites, profiles, partners }: NetworkRows): Network {
  const { name, category, code, bitRate, individualCalls, individualTrunking } = system;
  const { authentication, telephone, emergency, emergencyAnywhere, siteDenial } = system;
  const { emergencyHoldMs, patienceMs } = system;
  const { repeats, repeatMs, lateEntryMs, holdMs, inactivityMs, callLimitMs, queueMs } = system;
  const { individualHoldMs, individualQueueMs, ackMs, ringMs, pageRetries, silenceMs } = system;
  return {
    system: {
      ...{ name, category, code, bitRate, individualCalls, individualTrunking, authentication, telephone },
      ...{ emergency, emergencyAnywhere, siteDenial },
      ...withoutNulls<Network['system']>(system, SYSTEM_OPTIONS),
    } as Network['system'],
    timers: {
      ...{ repeats, repeatMs, lateEntryMs, holdMs, inactivityMs, callLimitMs, queueMs },
      ...{ individualHoldMs, individualQueueMs, ackMs, ringMs, pageRetries, silenceMs },
      ...{ emergencyHoldMs, patienceMs },
      ...withoutNulls<Network['timers']>(system, ['telephoneLimitMs']),
    },
    ...withoutNulls<Pick<Network, 'numbers'>>(system, ['numbers']),
    sites: sites.map(siteOf),
    homeZones: system.homeZones as Network['homeZones'],
    defaults: system.defaults as Network['defaults'],
    profiles: profiles.map(({ name, settings }) => ({
      name,
      ...(settings as Omit<Network['profiles'][number], 'name'>),
    })),
    partners: partners.map(({ number, category, code, zone, unitIds, groupIds, profiles: names }) => ({
      ...{ number, category, code, unitIds, groupIds, profiles: names },
      ...(zone !== null && { zone }),
    })),
  };
}

function siteOf(site: Site & { channels: Channel[] }): SitePlan {
  const { code, name, neighbours, channels, composite, alternateControl, intermittent, autoRestriction } =
    site;
  const { broadcastFrames, pagingGroups, pagingFrames, multipurposeFrames, iterations } = site;
  const superframe = { broadcastFrames, pagingGroups, pagingFrames, multipurposeFrames, iterations };
  const used = (wanted: Channel['role']) => channels.filter(({ role }) => role === wanted);
  const [control, second] = [used('control').at(0), used('second_control').at(0)];
  if (!control) throw new Error(`The database gives site ${code} no control channel.`);
  return {
    ...withoutNulls<Pick<SitePlan, (typeof SITE_OPTIONS)[number]>>(site, SITE_OPTIONS),
    ...{ code, name, neighbours, composite, alternateControl, intermittent, autoRestriction },
    zone: site.zone,
    channels: site.channelMarks as SitePlan['channels'],
    controlChannel: control.number,
    trafficChannels: used('traffic').map(({ number }) => number),
    conventional: used('conventional').map(({ number, ran, groupId }) => {
      if (ran === null) throw new Error(`The database gives channel ${number} of site ${code} no RAN.`);
      return { channel: number, ran, ...(groupId !== null && { group: groupId }) };
    }),
    superframe: Object.fromEntries(Object.entries(superframe).filter(([, value]) => value !== null)),
    ...(second && { secondControlChannel: second.number }),
  };
}
