import { rounded } from '../figures';
import type { BenchZone } from './bench-zone';
import { Answers, arrivalsMs, offer } from './open-loop';
import { CoreMeter } from './core-meter';

/** Longer than a call lasts, so that as many calls are ending as starting when the count begins. */
const WARM_UP_S = 4;
const EMERGENCIES_PER_S = 2;
export const TARGET_P99_MS = 20;

export interface Stage {
  perSecond: number;
  seconds: number;
  warmUpS?: number;
}

/** Offers calls at one rate, with a few emergencies among them. */
export async function offerCalls(zone: BenchZone, perSecond: number, seconds: number) {
  const { lifetime, random } = zone;
  const [calls, emergencies] = [new Answers(), new Answers()];
  await Promise.all([
    offer(lifetime, arrivalsMs(perSecond, seconds, random), (dueMs) => zone.call(calls, dueMs)),
    offer(lifetime, arrivalsMs(EMERGENCIES_PER_S, seconds, random), (dueMs) =>
      zone.call(emergencies, dueMs, true),
    ),
  ]);
  return { calls, emergencies };
}

/** The figures are final once the zone has drained. */
export async function runStage(zone: BenchZone, { perSecond, seconds, warmUpS = WARM_UP_S }: Stage) {
  const { lifetime, random } = zone;
  const uncounted = new Answers();
  await offer(lifetime, arrivalsMs(perSecond, warmUpS, random), (dueMs) => zone.call(uncounted, dueMs));
  const meter = new CoreMeter(zone);
  const { calls, emergencies } = await offerCalls(zone, perSecond, seconds);
  const cost = meter.read();
  return () => {
    const { requests, p99Ms, granted, queued, unanswered } = calls.figures;
    return {
      offeredPerSecond: perSecond,
      setupsPerSecond: rounded((granted + queued) / seconds),
      ...calls.figures,
      unanswered: unanswered + uncounted.unanswered + emergencies.unanswered,
      met: p99Ms <= TARGET_P99_MS && granted + queued === requests,
      emergencies: emergencies.figures,
      ...cost,
    };
  };
}

export async function measureStage(zone: BenchZone, stage: Stage) {
  const figures = await runStage(zone, stage);
  await zone.drain();
  return figures();
}

export type StageFigures = Awaited<ReturnType<typeof measureStage>>;
