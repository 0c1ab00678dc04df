import type { Bridge, Gateway, ReceptionQuality } from '@talkpath/nxdn-site';
import { type Direction, encodeFrame, type Frame, frameMsOf, Modulator } from '@talkpath/p25-core';
import type { AirFrame, BlockModem, Emissions, Receptions } from '@talkpath/radio-port';
import { ConventionalChannel } from './conventional-channel';
import { Receivers } from './receivers';

interface Radio {
  number: number;
  channel: ConventionalChannel;
  receivers: Receivers;
  modulator: Modulator;
  /** Where on the sample clock the modulator's own began. */
  originMs: number;
  /** The end of the last frame that was sent. */
  sentUntilMs: number;
}

/** Runs a gateway's P25 channels on a sample clock. */
export class P25Modem implements BlockModem {
  /** Sees each frame that is sent or received. */
  onFrame: ((channel: number, direction: Direction, frame: Frame, startMs: number) => void) | undefined;
  private readonly radios = new WeakMap<Bridge, Radio>();

  constructor(
    private readonly gateway: Pick<Gateway, 'bridges'>,
    private readonly sampleRate: number,
    private receivedSamples = 0,
    private renderedSamples = 0,
    private readonly quality?: ReceptionQuality,
  ) {}

  receive(receptions: Receptions, count: number): void {
    const fromMs = this.toMs(this.receivedSamples);
    const nowMs = this.toMs((this.receivedSamples += count));
    for (const bridge of this.gateway.bridges) {
      const { number, channel, receivers } = this.radioOf(bridge);
      const heard = receptions.get(number) ?? [];
      for (const { frame, blocks, receiver, startMs } of receivers.push(heard, fromMs, nowMs)) {
        this.quality?.countVote(number, heard, { blocks, receivers: [receiver] });
        this.onFrame?.(number, 'inbound', frame, startMs);
        channel.receive(frame, startMs, nowMs);
      }
    }
  }

  render(count: number): Emissions {
    const emissions: Emissions = new Map();
    for (const bridge of this.gateway.bridges) {
      const radio = this.radioOf(bridge);
      const frames = this.compose(radio, count);
      if (radio.modulator.idle) radio.modulator.skip(count);
      else emissions.set(radio.number, { iq: radio.modulator.renderIq(count), frames });
    }
    this.renderedSamples += count;
    return emissions;
  }

  /** Each frame is composed as late as its first sample allows. */
  private compose(radio: Radio, count: number): AirFrame[] {
    const { number, channel, modulator, originMs } = radio;
    const [earliestMs, horizonMs] = [0, count].map(
      (ahead) => this.toMs(this.renderedSamples + ahead) + Modulator.LOOKAHEAD_MS,
    );
    const frames: AirFrame[] = [];
    for (
      let startMs = Math.max(radio.sentUntilMs, earliestMs);
      startMs < horizonMs;
      startMs = radio.sentUntilMs
    ) {
      const frame = channel.transmit(startMs, this.toMs(this.receivedSamples));
      if (!frame) break;
      const octets = encodeFrame(frame, channel.status);
      modulator.send(octets, startMs - originMs);
      frames.push({ octets, startMs });
      radio.sentUntilMs = startMs + frameMsOf(frame);
      this.onFrame?.(number, 'outbound', frame, startMs);
    }
    return frames;
  }

  private radioOf(bridge: Bridge): Radio {
    const { sampleRate } = this;
    const radio = this.radios.get(bridge) ?? {
      number: bridge.plan.channel,
      channel: new ConventionalChannel(bridge),
      receivers: new Receivers(sampleRate, {
        wants: ({ nac }) => nac === bridge.plan.nac,
        onReading: ({ receiver, blocks }) =>
          this.quality?.countReading(bridge.plan.channel, receiver, blocks),
      }),
      modulator: new Modulator({ sampleRate }),
      originMs: this.toMs(this.renderedSamples),
      sentUntilMs: 0,
    };
    this.radios.set(bridge, radio);
    return radio;
  }

  private toMs(samples: number): number {
    return (samples * 1000) / this.sampleRate;
  }
}
