import type { BitRate } from '@talkpath/nxdn-core';
import { BEST_LEAD_MS } from '@talkpath/radio';
import type { Spread } from '../../radios/survey';
import type { Benchmark } from '../command';
import { stealWarning, watchSteal } from '../core/steal';
import { usageOf } from '../core/usage';
import { rounded } from '../figures';
import { sampleRateFor, stage } from './stage';
import { timerBaseline } from './timer-baseline';

export interface SiteOptions {
  seconds: number;
  channels: number;
  bitRate: BitRate;
  leadMs?: number;
}

const FIRST_GROUP = 200;
/** Radios switch on this far apart, and call once they have had time to register. */
const [SWITCH_ON_S, REGISTER_S] = [0.4, 4];
/** Two radios take turns, with a pause that the channel's hold time covers. */
const [TURN_S, PAUSE_S, TAIL_S] = [10, 0.8, 1.5];
/** The first turn must also leave time to get the channel. */
const FIRST_PAUSE_S = 2.5;

function scenarioOf({ seconds, channels, bitRate }: SiteOptions) {
  const each = Array.from({ length: channels }, (_, at) => at);
  const firstCallS = (at: number) => 2 * (at + 1) * SWITCH_ON_S + REGISTER_S;
  const warmUpS = Math.ceil(firstCallS(channels));
  const endS = warmUpS + seconds;
  const script = each.flatMap((at) =>
    Array.from({ length: Math.ceil((endS - firstCallS(at)) / TURN_S) }, (_, turn) => {
      const startS = firstCallS(at) + turn * TURN_S;
      return {
        at: startS,
        radio: 2 * at + 1 + (turn % 2),
        talk: Math.min(TURN_S - (turn === 0 ? FIRST_PAUSE_S : PAUSE_S), endS - startS + 0.1),
      };
    }),
  );
  const plan = {
    system: { code: 100, bitRate },
    timers: { holdMs: 3_000, callLimitMs: 600_000 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: each.map((at) => at + 2) }],
    units: [{ id: `1-${2 * channels}` }],
    groups: each.map((at) => ({ id: FIRST_GROUP + at })),
  };
  const radios = each.flatMap((at) =>
    [1, 2].map((nth) => ({
      id: 2 * at + nth,
      site: 1,
      group: FIRST_GROUP + at,
      on: (2 * at + nth) * SWITCH_ON_S,
    })),
  );
  return { warmUpS, scenario: { plan, radios, script, seconds: endS + TAIL_S, air: { ebN0Db: 20 } } };
}

export async function benchSite(options: SiteOptions): Promise<Benchmark<object> | undefined> {
  const { seconds, channels, bitRate, leadMs = BEST_LEAD_MS[bitRate] } = options;
  const { warmUpS, scenario } = scenarioOf(options);
  let used = { cores: NaN, radiosCores: NaN, coreCores: NaN, stolenCores: NaN, memoryMb: NaN };
  let timerLateMs = null as Spread | null;
  const surveyed = await stage({
    scenario,
    warmUpS,
    leadMs,
    async watch({ gateways: [gateway], radios }, lifetime) {
      const warmAtMs = performance.now() + 1000 * warmUpS;
      await lifetime.until('the calls to start', () => performance.now() >= warmAtMs, Infinity);
      const pids = [gateway, radios, process.pid];
      const [startMs, before, stolen] = [performance.now(), pids.map(usageOf), watchSteal()];
      const baseline = timerBaseline(seconds).then((spread) => void (timerLateMs = spread));
      await lifetime.race('the run to end', baseline, Infinity);
      const elapsedMs = performance.now() - startMs;
      const [cores, radiosCores, coreCores] = pids.map((pid, at) =>
        rounded((usageOf(pid).cpuMs - before[at].cpuMs) / elapsedMs, 3),
      );
      used = {
        cores,
        radiosCores,
        coreCores,
        stolenCores: stolen(),
        memoryMb: usageOf(gateway).peakMemoryMb,
      };
    },
  });
  if (!surveyed) return undefined;
  const sampleRate = sampleRateFor(channels + 1);
  const figures = {
    ...surveyed,
    ...{ seconds, channels, bitRate, sampleRate, leadMs },
    ...used,
    timerLateMs,
  };
  const text = `${channels} traffic channels and a control channel at ${bitRate} bps, on one stream of ${sampleRate} samples a second
In calls, on average    ${figures.channelsInCalls} channels, for ${seconds} s after ${warmUpS} s of warm-up
The gateway             ${figures.cores} cores, and at most ${figures.memoryMb} MB
The radios and the core ${figures.radiosCores} and ${figures.coreCores} cores
Late frames             ${figures.lateFrames}, and ${figures.lateFramesInWarmUp} in the warm-up
Time to spare           ${figures.spareMs?.median} ms at the median, ${figures.spareMs?.least} ms at the least
A bare timer is late by ${timerLateMs?.p99} ms at the 99th percentile, ${timerLateMs?.most} ms at the most
Half frames of speech   ${figures.speechFramesSent} sent, ${figures.speechFramesHeard} heard bit for bit
${stealWarning(used.stolenCores)}`;
  return { figures, text };
}
