import { favourThisThread } from '@talkpath/tuning';
import type { Benchmark } from '../command';
import { rounded } from '../figures';
import { BenchZone, inScratchFolder, progress } from './bench-zone';
import { CoreMeter } from './core-meter';
import { measureEcho } from './echo';
import { measureStage, runStage, type StageFigures, TARGET_P99_MS } from './setup-stage';
import { stealWarning } from './steal';
import { usageOf } from './usage';

const RAMP = { factor: 1.3, steps: 4, seconds: 4, warmUpS: 3 };
/** Overload is this many times the rate that broke the target. */
const OVERLOAD_FACTOR = 2;
const IDLE_S = 3;
const COMPILE_S = 5;
const ECHO_S = 8;

export interface SetupOptions {
  sites: number;
  rate: number;
  seconds: number;
  whole?: boolean;
  /** Also time a bare echo. */
  baseline?: boolean;
  /** Also find the rate at which the target breaks, and go past it. */
  ramp?: boolean;
}

/** Steps up from a rate that meets the target, or down from one that does not, until that changes. */
async function findBreak(zone: BenchZone, first: StageFigures) {
  const steps = [first];
  for (let step = 1; step <= RAMP.steps && steps[step - 1].met === first.met; step++) {
    const perSecond = Math.ceil(first.offeredPerSecond * RAMP.factor ** (first.met ? step : -step));
    steps.push(await measureStage(zone, { ...RAMP, perSecond }));
    progress(describe('At', steps[step]));
  }
  const rates = (met: boolean) => steps.flatMap((step) => (step.met === met ? step.offeredPerSecond : []));
  return {
    holdsAtPerSecond:
      rates(true)
        .sort((a, b) => b - a)
        .at(0) ?? null,
    breaksAtPerSecond:
      rates(false)
        .sort((a, b) => a - b)
        .at(0) ?? null,
    steps: steps.slice(1),
  };
}

/** The ordinary load follows the overload with no pause. */
async function overload(zone: BenchZone, perSecond: number, ordinaryPerSecond: number) {
  progress(`Overload: ${perSecond} a second, and then ${ordinaryPerSecond}`);
  const during = await runStage(zone, { perSecond, seconds: 6, warmUpS: 0 });
  const recovered = await measureStage(zone, { perSecond: ordinaryPerSecond, seconds: 4, warmUpS: 12 });
  return { overload: during(), recovered };
}

export function measureSetup({ sites, rate, seconds, whole, baseline, ramp }: SetupOptions) {
  return inScratchFolder(async (lifetime, dataDir) => {
    const zone = await BenchZone.start(lifetime, dataDir, { sites, whole });
    const echo = baseline ? await measureEcho(zone, dataDir, rate, Math.min(seconds, ECHO_S)) : undefined;
    await zone.link();
    lifetime.own(favourThisThread());
    const leader = await zone.leader();
    const fallbacksWhileLinking = zone.sum('fallbacks');

    // V8 has yet to compile the path of a call, and a zone in service is never that cold.
    await runStage(zone, { perSecond: rate / 3, seconds: Math.min(seconds, COMPILE_S), warmUpS: 0 });
    const main = await measureStage(zone, { perSecond: rate, seconds, warmUpS: Math.min(seconds, 8) });
    progress(describe('At', main));
    const { peakMemoryMb } = usageOf(leader.pid);
    const idleMeter = new CoreMeter(zone);
    await zone.pause(1_000 * Math.min(seconds, IDLE_S));
    const idle = idleMeter.read();

    const limit = ramp ? await findBreak(zone, main) : undefined;
    const past =
      limit?.breaksAtPerSecond &&
      (await overload(
        zone,
        OVERLOAD_FACTOR * limit.breaksAtPerSecond,
        Math.min(rate, limit.holdsAtPerSecond ?? limit.breaksAtPerSecond),
      ));
    return {
      sites,
      radios: (await zone.status()).sites.reduce((sum, { radios }) => sum + radios, 0),
      ...main,
      callControlMb: peakMemoryMb,
      callControlCores: main.cores[leader.name],
      /** Of a call's whole life, with its share of the heartbeats. */
      cpuUsPerSetup: rounded((1e6 * main.cores[leader.name]) / rate, 0),
      idle: { ...idle, callControlCores: idle.cores[leader.name] },
      baseline: echo,
      ...limit,
      ...past,
      leakedChannels: await zone.leakedChannels(),
      doubleGrants: zone.sum('doubleGrants'),
      fallbacksWhileLinking,
      fallbacks: zone.sum('fallbacks') - fallbacksWhileLinking,
    };
  });
}

function describe(
  name: string,
  { offeredPerSecond, p50Ms, p99Ms, emergencies, ...counts }: StageFigures,
): string {
  const { granted, queued, shed, unanswered } = counts;
  return (
    `${name} ${offeredPerSecond} a second: median ${p50Ms} ms, 99% in ${p99Ms} ms; ` +
    `${granted} granted, ${queued} queued, ${shed} shed, ${unanswered} unanswered; ` +
    `${emergencies.granted + emergencies.queued} of ${emergencies.requests} emergencies taken, in ${emergencies.maxMs} ms at most`
  );
}

export async function benchSetup(options: SetupOptions): Promise<Benchmark<object>> {
  const figures = await measureSetup(options);
  const { baseline, steps = [], overload: during, recovered, breaksAtPerSecond } = figures;
  const lines = [
    `${figures.sites} sites, ${figures.radios} radios`,
    describe('At', figures),
    `Call control: ${figures.callControlMb} MB, ${figures.callControlCores} cores, ${figures.cpuUsPerSetup} µs for each call`,
    baseline &&
      `A bare gRPC echo: median ${baseline.p50Ms} ms, 99% in ${baseline.p99Ms} ms, ${baseline.cpuUsPerEcho} µs for each`,
    ...steps.map((step) => describe('At', step)),
    breaksAtPerSecond && `The target of ${TARGET_P99_MS} ms breaks at ${breaksAtPerSecond} a second`,
    during && describe('Overloaded at', during),
    recovered && describe('Back at', recovered),
    `${figures.leakedChannels} channels leaked, ${figures.doubleGrants} granted twice; ${figures.fallbacks} sites fell back`,
  ];
  return { figures, text: `${lines.filter(Boolean).join('\n')}\n${stealWarning(figures.stolenCores)}` };
}
