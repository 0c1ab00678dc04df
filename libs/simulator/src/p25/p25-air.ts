import { addNoise, noiseSigma, Random } from '@talkpath/dsp';
import { BIT_RATE } from '@talkpath/p25-core';
import { type P25Modem, Receivers } from '@talkpath/p25-site';
import { receptionsOf } from '@talkpath/radio-port';
import type { Network } from '@talkpath/system-plan';
import type { ChannelNumber, SiteId } from '@talkpath/trunking';
import { Clock } from '../core/clock';
import { madeUpVoice } from '../radio/speech';
import type { Scenario } from '../scenario/schema';
import type { Probe } from '../scenario/simulation';
import type { UsersOptions } from '../scenario/users';
import { P25Radio } from './p25-radio';
import type { P25Crowd } from './schema';

interface Lane {
  site: SiteId;
  channel: ChannelNumber;
  radios: P25Radio[];
  /** Its radios all hear the site alike. */
  receivers: Receivers;
}

/** The P25 channels of a network, and the radios on them. This air is always samples. */
export class P25Air {
  private readonly lanes: Lane[];
  private readonly clock = new Clock();
  private readonly random: Random;
  private readonly sigma: number;
  private readonly sampleRate: number;

  constructor(
    { p25 = { radios: [], script: [] }, air }: Pick<Scenario, 'p25' | 'air'>,
    { network, seed, recordings, observer, sampleRate }: UsersOptions & { sampleRate: number },
  ) {
    this.random = new Random(seed);
    this.sampleRate = sampleRate;
    this.sigma = air.ebN0Db === undefined ? 0 : noiseSigma(air.ebN0Db, BIT_RATE, sampleRate);
    const radios = p25.radios.map((settings) => {
      const nac = nacOf(network, settings);
      return new P25Radio({ nac, ...settings }, sampleRate, (event) =>
        observer({ ...event, unit: settings.id, atMs: this.clock.nowMs }),
      );
    });
    this.lanes = network.sites.flatMap(({ code: site, p25: channels = [] }) =>
      channels.map(({ channel }) => ({
        ...{ site, channel, receivers: new Receivers(sampleRate) },
        radios: radios.filter(({ settings }) => settings.site === site && settings.channel === channel),
      })),
    );
    for (const { at, radio: id, talk, say, to, emergency, alarm } of p25.script) {
      const radio = radios.find(({ settings }) => settings.id === id);
      const voice = say === undefined ? talk && madeUpVoice(talk, true, this.random) : recordings?.get(say);
      this.clock.at(at * 1000, () => {
        if (voice) radio?.press({ voice, to, emergency }, this.clock.nowMs);
        else radio?.[alarm ? 'alarm' : 'hangUp'](this.clock.nowMs);
      });
    }
  }

  /** Joins the radios to the sites' modems for `count` samples. */
  step(modems: ReadonlyMap<SiteId, P25Modem>, count: number, probe?: Probe): void {
    const fromMs = this.clock.nowMs;
    const untilMs = fromMs + (1000 * count) / this.sampleRate;
    for (const [site, modem] of modems) {
      const emissions = modem.render(count);
      const heard = new Map<ChannelNumber, Float32Array>();
      for (const { channel, radios, receivers } of this.lanes.filter((lane) => lane.site === site)) {
        const outbound = emissions.get(channel)?.iq;
        const inbound = this.sum(
          radios.map(({ modulator }) => modulator.renderIq(count)),
          count,
        );
        probe?.(site, channel, 'outbound', outbound, count);
        probe?.(site, channel, 'inbound', inbound, count);
        heard.set(channel, inbound);
        if (radios.length === 0) continue;
        const iq = this.sum(outbound ? [outbound] : [], count);
        for (const { frame, startMs } of receivers.push([{ receiver: '', kind: 'iq', iq }], fromMs, untilMs))
          for (const radio of radios) radio.hear(frame, startMs);
      }
      modem.receive(receptionsOf(heard), count);
    }
    this.clock.runUntil(untilMs);
  }

  private sum(signals: Float32Array[], count: number): Float32Array {
    const iq = new Float32Array(2 * count);
    if (this.sigma > 0) addNoise(iq, this.sigma, this.random);
    for (const signal of signals) for (let at = 0; at < iq.length; at++) iq[at] += signal[at];
    return iq;
  }
}

function nacOf({ sites }: Network, { id, site, channel }: P25Crowd['radios'][number]): number {
  const plan = sites.find(({ code }) => code === site)?.p25?.find((each) => each.channel === channel);
  if (!plan)
    throw new Error(`P25 radio ${id} is on channel ${channel} of site ${site}, which is not a P25 channel`);
  return plan.nac;
}
