import type { Benchmark } from '../command';
import { rounded } from '../figures';
import { BenchZone, inScratchFolder, progress } from './bench-zone';
import { CoreMeter } from './core-meter';
import { Answers, arrivalsMs, offer, shuffled } from './open-loop';
import { stealWarning } from './steal';
import { metricOf } from './usage';

/** A frame, and so an inbound slot, is 384 bits (TS 1-A §4.4). */
const SLOT_BITS = 384;
const EMERGENCIES_PER_S = 2;

export interface StormOptions {
  sites: number;
  bitRate: number;
}

/** Every radio registers, as fast as slotted Aloha can ever carry bursts: in 1/e of the slots. */
export function benchStorm({ sites, bitRate }: StormOptions): Promise<Benchmark<object>> {
  return inScratchFolder(async (lifetime, dataDir) => {
    const zone = await BenchZone.start(lifetime, dataDir, { sites });
    await zone.link({ registered: false });
    const { random, system } = zone;
    const airPerSecond = (sites * bitRate) / SLOT_BITS / Math.E;
    const airS = system.radios.length / airPerSecond;
    const waiting = shuffled(system.radios, random);
    const [registrations, emergencies] = [new Answers(), new Answers()];

    progress(`${waiting.length} radios register, in ${rounded(airS)} s`);
    const meter = new CoreMeter(zone);
    const startMs = performance.now();
    await Promise.all([
      offer(lifetime, arrivalsMs(airPerSecond, airS, random), (dueMs) => {
        const radio = waiting[registrations.asked];
        zone.airAt(radio.site).register(radio, registrations.expect(dueMs));
      }),
      offer(lifetime, arrivalsMs(EMERGENCIES_PER_S, airS, random), (dueMs) =>
        zone.call(emergencies, dueMs, true),
      ),
    ]);
    const cost = meter.read();
    await zone.drain();
    await zone.settle();

    const [mobility] = zone.replicas('mobility');
    const figures = {
      sites,
      radios: system.radios.length,
      airPerSecond: rounded(airPerSecond),
      airS: rounded(airS),
      stormS: rounded((registrations.lastAtMs - startMs) / 1_000),
      ...registrations.figures,
      /** As call control holds them, and as mobility has published them. */
      registered: (await zone.status()).sites.reduce((sum, { radios }) => sum + radios, 0),
      published: await metricOf(mobility, 'talkpath_registrations_total', 'accepted="true"'),
      emergencies: emergencies.figures,
      ...cost,
      fallbacks: zone.sum('fallbacks'),
    };
    const cores = Object.entries(cost.cores).map(([name, used]) => `${name} ${used}`);
    const text = `${figures.registered} of ${figures.radios} radios registered in ${figures.stormS} s; the air alone needs ${figures.airS} s
Answers: median ${figures.p50Ms} ms, 99% in ${figures.p99Ms} ms; ${figures.shed} shed, ${figures.unanswered} unanswered
Emergency calls meanwhile: ${emergencies.counts.granted} of ${emergencies.asked} granted, in ${figures.emergencies.maxMs} ms at most
Cores: ${cores.join(', ')}
${stealWarning(cost.stolenCores)}`;
    return { figures, text };
  });
}
