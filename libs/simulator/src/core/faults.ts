import type { Random } from '@talkpath/dsp';
import { MemoryLease } from '@talkpath/site-link';
import { type Network, zonesOf } from '@talkpath/system-plan';
import type { ChannelNumber, SiteId, ZoneId } from '@talkpath/trunking';
import type { Agreement } from './agreement';
import type { Backhaul } from './backhaul';
import type { Clock } from './clock';
import type { FixedNetwork } from './fixed-network';

const CORE_FAULTS = ['failover', 'freeze', 'both-call-controls', 'redis', 'mobility', 'relay'] as const;
export const SITE_FAULTS = ['isolate', 'isolate-uplink', 'isolate-downlink', 'gateway', 'radio'] as const;
export const FAULTS = [...CORE_FAULTS, ...SITE_FAULTS, 'split', 'border'] as const;
export type FaultKind = (typeof FAULTS)[number];

/** Something breaks at `at` seconds, and is mended `for` seconds later. */
export interface Fault {
  at: number;
  for: number;
  fault: FaultKind;
  site?: SiteId;
  channel?: ChannelNumber;
  /** By default the first. */
  zone?: ZoneId;
  /** A split is from this zone, or else from all the others. */
  from?: ZoneId;
}

export interface RandomFaults {
  from: number;
  until: number;
  /** The mean time between faults, which may overlap. */
  everyS: number;
  kinds: readonly FaultKind[];
}

export interface Breakable {
  fixed: FixedNetwork;
  agreement: Agreement | undefined;
  backhaul: Backhaul;
  clock: Clock;
}

const LONGEST_RANDOM_S = 8;

export function drawFaults(
  { from, until, everyS, kinds }: RandomFaults,
  network: Network,
  random: Random,
): Fault[] {
  const pick = <T>(items: readonly T[]) => items[random.int(items.length)];
  const zones = zonesOf(network);
  const possible = kinds.filter(
    (kind) => (kind !== 'split' || zones.length > 1) && (kind !== 'border' || network.partners.length > 0),
  );
  const faults = [];
  for (let at = from; (at -= everyS * Math.log(1 - random.next())) < until && possible.length > 0;) {
    const { code: site, controlChannel, trafficChannels } = pick(network.sites);
    const lasts = LONGEST_RANDOM_S * random.next() ** 2;
    const [fault, channel] = [pick(possible), pick([controlChannel, ...trafficChannels])];
    const ofSite = SITE_FAULTS.some((kind) => kind === fault);
    faults.push({
      at,
      for: lasts,
      fault,
      site: ofSite ? site : undefined,
      channel: fault === 'radio' ? channel : undefined,
      zone: ofSite || zones.length === 1 ? undefined : pick(zones),
    });
  }
  return faults;
}

export function scheduleFault(fault: Fault, world: Breakable): void {
  const { clock } = world;
  clock.at(fault.at * 1000, () => {
    const untilMs = clock.nowMs + fault.for * 1000;
    const mend = cause(fault, untilMs, world);
    if (mend) clock.at(untilMs, mend);
  });
}

/** Returns what mends it. A part that is already broken is left as it is. */
function cause(
  { fault, site: code = 0, channel = 0, zone: id, from }: Fault,
  untilMs: number,
  { fixed, agreement, backhaul, clock }: Breakable,
): (() => void) | undefined {
  const zone = fixed.zone(id);
  const { leader } = zone;
  const site = fixed.sites.get(code);
  switch (fault) {
    case 'failover':
    case 'both-call-controls': {
      const victims = zone.cores.filter((core) => core.running && (fault !== 'failover' || core === leader));
      for (const core of victims) fixed.killCore(zone, core);
      return () => victims.forEach(({ number }) => fixed.startCore(zone, number));
    }
    case 'freeze':
      leader?.freeze();
      return () => leader?.thaw();
    case 'redis':
      zone.lease = undefined;
      return () => void (zone.lease = new MemoryLease());
    case 'mobility':
      zone.killMobility();
      return () => zone.startMobility();
    case 'relay': {
      const number = Math.floor(clock.nowMs) % zone.relays.length;
      if (!zone.relays.every(({ serving }) => serving)) return undefined;
      zone.relays[number].alive = false;
      return () => zone.startRelay(number);
    }
    case 'isolate':
    case 'isolate-uplink':
    case 'isolate-downlink':
      if (site && fault !== 'isolate-downlink') backhaul.block(site.host, 'from', untilMs);
      if (site && fault !== 'isolate-uplink') backhaul.block(site.host, 'to', untilMs);
      return undefined;
    case 'split': {
      const others =
        from === undefined ? [...fixed.zones.values()].filter((other) => other !== zone) : [fixed.zone(from)];
      return void backhaul.split(
        zone.domain,
        others.map(({ domain }) => domain),
        untilMs,
      );
    }
    case 'border':
      return agreement?.kill();
    case 'gateway':
      if (!site?.alive) return undefined;
      site.alive = false;
      return () => fixed.startSite(code, site.hardware);
    case 'radio': {
      const apply = (change: 'add' | 'delete') => {
        const host = fixed.sites.get(code);
        host?.hardware.failedRadios[change](channel);
        if (host?.alive)
          fixed.atSite(host, (gateway) =>
            gateway.setFailedRadios([...host.hardware.failedRadios], clock.nowMs),
          );
      };
      apply('add');
      return () => apply('delete');
    }
  }
}
