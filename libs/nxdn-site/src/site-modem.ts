import {
  type BitRate,
  encodeFrame,
  FRAME_OCTETS,
  FRAME_TIMING,
  Modulator,
  preamble,
  Voter,
} from '@talkpath/nxdn-core';
import type { AirFrame, BlockModem, Emissions, Reception, Receptions } from '@talkpath/radio-port';
import { nxdnChannelsOf } from '@talkpath/system-plan';
import type { ChannelNumber } from '@talkpath/trunking';
import type { Gateway } from './gateway';
import type { SiteIdentity } from './identity';
import { type BitCounts, type ReceiverQuality, ReceptionQuality } from './modem/reception-quality';
import { CarrierSense } from './monitoring/carrier-sense';
import { renderMorse } from './station-id/morse';

export type { ReceiverQuality, ReceptionQuality };

/** Interleaved IQ for each channel. A channel that is left out is silent. */
export type ChannelSamples = Map<ChannelNumber, Float32Array>;

/** The part of a gateway that faces the air. */
export type FramePort = Pick<
  Gateway,
  'identity' | 'receive' | 'carrier' | 'transmit' | 'transmitFast' | 'keying' | 'tick'
>;

const NOTHING: readonly Reception[] = [];
/**
 * What a transmitter sends while its power comes up (TS 1-A §5.5.2 leaves this open). Radios need no preamble on a
 * traffic channel, but monitors such as dsdcc seldom find its frames without one.
 */
const KEY_UP = preamble();

/** Of the Morse tone: about 40% of the channel's own. */
const MORSE_DEVIATION_HZ = { 4800: 420, 9600: 960 };

interface Radio {
  modulator: Modulator;
  voter: Voter;
  /** Frames that the next emission is to list. */
  composed: AirFrame[];
  iq: Float32Array;
}

/** The radios that run at one bit rate. */
interface Bank {
  radios: Map<ChannelNumber, Radio>;
  frameMs: number;
  nextFrame: number;
  compose: 'transmit' | 'transmitFast';
}

/** Runs a gateway's NXDN channels on a sample clock: a received block goes in, and a block to transmit comes out. */
export class SiteModem implements BlockModem {
  /** The site's other modems add to it. */
  readonly heard = new ReceptionQuality();
  private readonly senses = new Map<ChannelNumber, Map<string, CarrierSense>>();
  private banks: Bank[] = [];
  private identity: SiteIdentity | undefined;
  /** Where on the frame clock the present modulators' own clocks began. */
  private transmitOriginMs = 0;

  constructor(
    private readonly gateway: FramePort,
    private readonly sampleRate: number,
    private receivedSamples = 0,
    private renderedSamples = 0,
  ) {}

  /** The frame clock: the end of what has been received. */
  get nowMs(): number {
    return this.toMs(this.receivedSamples);
  }

  get framesSent(): number {
    return this.banks.at(0)?.nextFrame ?? 0;
  }

  /** Coded bits in the blocks that passed their CRC after voting, and how many of them had to be corrected. */
  get quality(): BitCounts {
    return this.heard.voted;
  }

  /** Running totals for each receiver of each channel that has had a frame. */
  get receiverQuality(): ReceiverQuality[] {
    return this.heard.receivers;
  }

  receive(receptions: Receptions, count: number): void {
    this.tune();
    this.receivedSamples += count;
    for (const bank of this.banks) {
      for (const [channel, { voter }] of bank.radios) {
        let heard = receptions.get(channel) ?? NOTHING;
        if (bank.compose === 'transmit') this.sense(channel, heard, count);
        // A radio that has its own modem runs at the site's rate only.
        else heard = heard.filter(({ kind }) => kind !== 'frames');
        for (const voted of voter.push(heard, count)) {
          this.heard.countVote(channel, heard, voted);
          this.gateway.receive(channel, voted.frame, voted.startMs, this.nowMs);
        }
      }
    }
    this.gateway.tick(this.nowMs);
  }

  /** The next `count` samples to transmit. Each frame is composed as late as its first sample allows. */
  render(count: number): Emissions {
    this.tune();
    const fromMs = this.toMs(this.renderedSamples);
    this.renderedSamples += count;
    const emissions: Emissions = new Map();
    for (const bank of this.banks) this.compose(bank);
    const { keying, identity } = this.gateway;
    if (keying && identity) {
      const iq = renderMorse(keying, fromMs, count, this.sampleRate, MORSE_DEVIATION_HZ[identity.bitRate]);
      emissions.set(keying.channel, { iq, frames: [] });
    }
    for (const { radios } of this.banks) {
      for (const [channel, radio] of radios) {
        if (radio.modulator.idle) {
          radio.modulator.skip(count);
          continue;
        }
        if (radio.iq.length !== 2 * count) radio.iq = new Float32Array(2 * count);
        const iq = radio.modulator.renderIq(count, radio.iq);
        emissions.set(channel, { iq, frames: radio.composed.splice(0) });
      }
    }
    return emissions;
  }

  /** Only IQ has a level. A receiver that gives nothing says nothing of its noise floor. */
  private sense(channel: ChannelNumber, receptions: readonly Reception[], count: number): void {
    let senses = this.senses.get(channel);
    if (!senses) this.senses.set(channel, (senses = new Map<string, CarrierSense>()));
    let busy = false;
    for (const reception of receptions) {
      if (reception.kind !== 'iq') continue;
      let sense = senses.get(reception.receiver);
      if (!sense) senses.set(reception.receiver, (sense = new CarrierSense()));
      if (sense.busy(reception.iq)) busy = true;
    }
    if (busy) this.gateway.carrier(channel, this.nowMs - this.toMs(count) / 2);
  }

  private compose(bank: Bank): void {
    const { radios, frameMs } = bank;
    const horizonMs = this.toMs(this.renderedSamples) + Modulator.LOOKAHEAD_MS;
    for (; bank.nextFrame * frameMs < horizonMs; bank.nextFrame++) {
      for (const [channel, frame] of this.gateway[bank.compose](bank.nextFrame, this.nowMs)) {
        const radio = radios.get(channel);
        if (!radio) continue;
        const { modulator, composed } = radio;
        const octets = encodeFrame(frame);
        const startMs = bank.nextFrame * frameMs;
        const ownMs = startMs - this.transmitOriginMs;
        if (modulator.idle) modulator.send(KEY_UP, ownMs - (frameMs * KEY_UP.length) / FRAME_OCTETS);
        modulator.send(octets, ownMs);
        composed.push({ octets, startMs });
      }
    }
  }

  private tune(): void {
    const { identity } = this.gateway;
    if (!identity || identity === this.identity) return;
    this.identity = identity;
    this.transmitOriginMs = this.toMs(this.renderedSamples);
    this.banks = [this.bank(nxdnChannelsOf(identity.plan), identity.bitRate, 'transmit')];
    if (identity.fastChannels.length > 0)
      this.banks.push(this.bank(identity.fastChannels, 9600, 'transmitFast'));
  }

  private bank(channels: ChannelNumber[], bitRate: BitRate, compose: Bank['compose']): Bank {
    const options = { bitRate, sampleRate: this.sampleRate };
    const { frameMs } = FRAME_TIMING[bitRate];
    const radio = (channel: ChannelNumber): Radio => ({
      modulator: new Modulator(options),
      voter: new Voter({
        ...options,
        originMs: this.nowMs,
        onReading: (receiver, blocks) => this.heard.countReading(channel, receiver, blocks),
      }),
      composed: [],
      iq: new Float32Array(),
    });
    return {
      radios: new Map(channels.map((channel) => [channel, radio(channel)])),
      frameMs,
      nextFrame: Math.ceil(this.transmitOriginMs / frameMs),
      compose,
    };
  }

  private toMs(samples: number): number {
    return (samples * 1000) / this.sampleRate;
  }
}
