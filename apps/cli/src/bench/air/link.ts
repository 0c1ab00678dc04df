import { type BitRate, DEFAULT_STRUCTURE, FRAME_TIMING, superframeLength } from '@talkpath/nxdn-core';
import { BEST_LEAD_MS } from '@talkpath/radio';
import type { Benchmark } from '../command';
import { bestLinkMs } from './best-link';
import { stage } from './stage';

const GROUPS = 4;
const WARM_UP_S = 6;
const TALK_S = 0.5;
/** A press every superframe or so lets each group's last call end, and no two requests meet. */
const LEAST_GAP_MS = 900;

/** Each group has a talker and a listener at one site, and a listener at the other. */
function scenarioOf(bitRate: BitRate, presses: number) {
  const groups = Array.from({ length: GROUPS }, (_, at) => at + 1);
  const superframeMs = superframeLength(DEFAULT_STRUCTURE[bitRate]) * FRAME_TIMING[bitRate].frameMs;
  // Each press comes a little later in the superframe than the last, so that together they cover it evenly.
  const gapMs = superframeMs * (Math.ceil(LEAST_GAP_MS / superframeMs) + 1 / presses);
  const plan = {
    system: { code: 100, bitRate },
    timers: { holdMs: 0 },
    sites: [1, 2].map((code) => ({
      code,
      controlChannel: 10 * code,
      trafficChannels: groups.map((at) => 10 * code + at),
    })),
    units: [{ id: '1-99' }],
    groups: groups.map((id) => ({ id })),
  };
  const radios = groups.flatMap((group) =>
    [1, 1, 2].map((site, at) => ({ id: 10 * group + at, site, group })),
  );
  const script = Array.from({ length: presses }, (_, at) => ({
    at: WARM_UP_S + (at * gapMs) / 1000,
    radio: 10 * groups[at % GROUPS],
    talk: TALK_S,
  }));
  return { plan, radios, script, seconds: WARM_UP_S + (presses * gapMs) / 1000 + 1, air: { ebN0Db: 20 } };
}

export interface LinkOptions {
  presses: number;
  leadMs?: number;
}

export async function benchLink({
  presses,
  ...options
}: LinkOptions): Promise<Benchmark<object> | undefined> {
  const rates = [];
  for (const bitRate of [4800, 9600] as const) {
    const { leadMs = BEST_LEAD_MS[bitRate] } = options;
    const surveyed = await stage({ scenario: scenarioOf(bitRate, presses), warmUpS: WARM_UP_S, leadMs });
    if (!surveyed) return undefined;
    const { linkMs, mouthToEarMs, lateFrames, speechFramesLost } = surveyed;
    const { frameMs } = FRAME_TIMING[bitRate];
    const [medianMs, bestMs, idealMs] = [
      linkMs?.median ?? NaN,
      bestLinkMs(bitRate),
      bestLinkMs(bitRate, false),
    ];
    const unanswered = presses - (linkMs?.count ?? 0);
    const withinOneFrame = unanswered === 0 && medianMs - bestMs <= frameMs;
    rates.push({
      ...{ bitRate, frameMs, leadMs, medianMs, bestMs, idealMs, withinOneFrame, unanswered },
      ...{ linkMs, mouthToEarMs, lateFrames, speechFramesLost },
    });
  }
  const lines = rates.map(
    ({ bitRate, medianMs, bestMs, idealMs, unanswered, mouthToEarMs: { sameSite, otherSite } }) =>
      `${bitRate} bps: ${medianMs} ms at the median; the superframe allows ${bestMs}, and ${idealMs} if every frame ` +
      `could assign. ${unanswered} unanswered.\n          Mouth to ear: ${otherSite?.median} ms across sites, ` +
      `${sameSite?.median} ms within one.\n`,
  );
  return {
    figures: { presses, rates },
    text: `From the button to the first frame, over ${presses} presses at each rate\n${lines.join('')}`,
  };
}
