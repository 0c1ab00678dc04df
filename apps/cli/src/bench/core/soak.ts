import type { LocalServer } from '@talkpath/local-cluster';
import type { Member } from '../../cluster/member';
import type { Benchmark } from '../command';
import { rounded } from '../figures';
import { BenchZone, inScratchFolder, progress } from './bench-zone';
import { Answers, arrivalsMs, offer } from './open-loop';
import { metricOf, usageOf } from './usage';

const SITES = 5;
const PER_SECOND = { calls: 0.8, registrations: 0.2, emergencies: 0.02 };
const SAMPLES = 60;
const FAULT_PERIOD_MS = 120_000;

async function outage(zone: BenchZone, server: LocalServer): Promise<void> {
  await server.kill();
  await zone.pause(4_000);
  await server.restart();
}

/** The first replica of each service is never restarted, since that would hide a leak. */
const second = (service: Member['service']) => (zone: BenchZone) => outage(zone, zone.replicas(service)[1]);

async function freezeLeader(zone: BenchZone): Promise<void> {
  const leader = await zone.leader();
  leader.signal('SIGSTOP');
  await zone.pause(3_000).finally(() => leader.signal('SIGCONT'));
}

const FAULTS: Record<string, (zone: BenchZone) => Promise<void>> = {
  freeze: freezeLeader,
  redis: (zone) => outage(zone, zone.cluster.redis),
  async isolate(zone) {
    const standIn = zone.standIns.get(zone.nextCaller().site);
    standIn?.setCut(true);
    await zone.pause(8_000);
    standIn?.setCut(false);
  },
  postgres: (zone) => outage(zone, zone.cluster.postgres),
  mobility: second('mobility'),
  async failover(zone) {
    if ((await zone.leader()) === zone.replicas('call-control')[0]) await freezeLeader(zone);
    await zone.pause(2_000);
    await second('call-control')(zone);
  },
  relay: second('media-relay'),
  kafka: (zone) => outage(zone, zone.cluster.kafka),
};

/** By least squares. */
function slope(values: number[]): number {
  const middle = (values.length - 1) / 2;
  const moment = (weight: (at: number) => number) =>
    values.reduce((sum, _, at) => sum + (at - middle) * weight(at), 0);
  return moment((at) => values[at]) / moment((at) => at - middle);
}

export function benchSoak(minutes: number): Promise<Benchmark<object>> {
  return inScratchFolder(async (lifetime, dataDir) => {
    const zone = await BenchZone.start(lifetime, dataDir, { sites: SITES, whole: true });
    // It would only share the first one's work.
    await zone.cluster.member('admin-2').stop();
    await zone.link({ speech: true, trunkAlone: true });
    const lengthMs = minutes * 60_000;
    const startMs = performance.now();
    const reach = (afterMs: number) => zone.pause(startMs + afterMs - performance.now());
    const watched = zone.cluster.members
      .filter(({ name }) => name.endsWith('-1'))
      .map((member) => ({ member, memoryMb: [] as number[] }));
    const [calls, emergencies, registrations] = [new Answers(), new Answers(), new Answers()];
    const faults: Record<string, number> = {};

    const load = (perSecond: number, act: (dueMs: number) => void) =>
      offer(lifetime, arrivalsMs(perSecond, minutes * 60, zone.random), act);
    const strike = async () => {
      const kinds = Object.entries(FAULTS);
      const periodMs = Math.min(FAULT_PERIOD_MS, lengthMs / (kinds.length + 1));
      for (let turn = 1; (turn + 0.5) * periodMs < lengthMs; turn++) {
        await reach(turn * periodMs);
        const [name, fault] = kinds[(turn - 1) % kinds.length];
        progress(`Fault: ${name}`);
        await fault(zone);
        faults[name] = (faults[name] ?? 0) + 1;
      }
    };
    const sample = async () => {
      for (let at = 0; at <= SAMPLES; at++) {
        await reach((at * lengthMs) / SAMPLES);
        for (const { member, memoryMb } of watched) memoryMb.push(usageOf(member.pid).memoryMb);
        const sizes = watched.map(({ member, memoryMb }) => `${member.name} ${memoryMb[at]} MB`);
        progress(`${rounded((at * minutes) / SAMPLES)} min: ${calls.asked} calls; ${sizes.join(', ')}`);
      }
    };
    await Promise.all([
      load(PER_SECOND.calls, (dueMs) => zone.call(calls, dueMs)),
      load(PER_SECOND.emergencies, (dueMs) => zone.call(emergencies, dueMs, true)),
      load(PER_SECOND.registrations, (dueMs) => {
        const radio = zone.nextCaller();
        zone.airAt(radio.site).register(radio, registrations.expect(dueMs));
      }),
      strike(),
      sample(),
    ]);
    await zone.drain();
    await zone.settle();

    const relays = await Promise.all(
      zone.replicas('media-relay').map((relay) => metricOf(relay, 'talkpath_relay_routes')),
    );
    const figures = {
      minutes,
      sites: SITES,
      faults,
      unanswered: calls.unanswered + emergencies.unanswered + registrations.unanswered,
      leakedChannels: await zone.leakedChannels(),
      leakedRoutes: Math.max(...relays),
      doubleGrants: zone.sum('doubleGrants'),
      fallbacks: zone.sum('fallbacks'),
      framesHeard: [...zone.standIns.values()].reduce((sum, { framesHeard }) => sum + framesHeard, 0),
      calls: calls.figures,
      emergencies: emergencies.figures,
      registrations: registrations.figures,
      services: watched.map(({ member: { service }, memoryMb }) => ({
        service,
        // The first half is left out, while heaps and caches find their size.
        growthMbPerHour: rounded((slope(memoryMb.slice(SAMPLES / 2)) * SAMPLES * 60) / minutes),
        memoryMb,
      })),
    };
    const struck = Object.values(faults).reduce((sum, count) => sum + count, 0);
    const text = [
      `${minutes} minutes, ${calls.asked + emergencies.asked} calls, ${registrations.asked} registrations, ${struck} faults`,
      `Unanswered: ${figures.unanswered}. Leaked: ${figures.leakedChannels} channels, ${figures.leakedRoutes} routes. Granted twice: ${figures.doubleGrants}.`,
      ...figures.services.map(
        ({ service, memoryMb, growthMbPerHour }) =>
          `  ${service.padEnd(14)}${memoryMb[0]} MB at the start, ${memoryMb[SAMPLES / 2]} halfway, ${memoryMb[SAMPLES]} at the end; ${growthMbPerHour} MB an hour in the second half`,
      ),
      '',
    ].join('\n');
    return { figures, text };
  });
}
