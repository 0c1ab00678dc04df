import {
  type BitRate,
  EFR_SILENCE,
  EFR_TONE,
  EHR_SILENCE,
  EHR_TONE,
  encodeFrame,
  encodeMessage,
  facch1,
  FRAME_OCTETS,
  FRAME_TIMING,
  type MessageInit,
  Modulator,
  NULL_ID,
  signallingFrame,
  splitSacch,
  type VoiceHalf,
} from '@talkpath/nxdn-core';
import { type AirFrame, CHANNEL_SAMPLE_RATE, type Emission } from '@talkpath/radio-port';
import { type PatternJob, TEST_PATTERNS, type TestPattern, type Waveform } from './jobs';

/** +3, +3, -3, -3 (TS 1-A §3.6). */
const DEVIATION_OCTET = 0b01_01_11_11;

const twice = (vch: Uint8Array) => Uint8Array.of(...vch, ...vch);
/** The two halves of a frame of each. */
const SPEECH = {
  tone: [twice(EHR_TONE), twice(EHR_TONE)],
  silence: [twice(EHR_SILENCE), twice(EHR_SILENCE)],
  'full-rate-tone': EFR_TONE,
  'full-rate-silence': EFR_SILENCE,
};

const isFullRate = (pattern: TestPattern) => pattern.startsWith('full-rate');

export const patternsFor = (waveforms: Waveform[]): TestPattern[] =>
  TEST_PATTERNS.filter((pattern) =>
    waveforms.some((waveform) => (isFullRate(pattern) ? waveform === 'nxdn9600' : waveform !== 'p25')),
  );

/**
 * A speech pattern goes as a conventional call (TS 1-A §4.3.2.2) from nobody to nobody with RAN 0, which any receiver
 * opens to. A trunked radio takes no call of that kind.
 */
function patternFrames(pattern: TestPattern, bitRate: BitRate) {
  if (pattern === 'deviation') {
    const octets = new Uint8Array(FRAME_OCTETS).fill(DEVIATION_OCTET);
    return { first: octets, cycle: [octets], last: octets };
  }
  const sender = { rfChannel: 'RDCH', direction: 'outbound', ran: 0 } as const;
  const head = { callType: 'unspecified', source: NULL_ID, destination: NULL_ID } as const;
  const mode = isFullRate(pattern) ? '9600-EFR' : (`${bitRate}-EHR` as const);
  const vcall: MessageInit = { type: 'VCALL', ...head, mode };
  const cycle = splitSacch(encodeMessage(vcall, { link: 'traffic-outbound' }), sender.ran).map(
    (sacch, at) => {
      // At 9600 bps, half-rate speech fills only every other frame.
      const half = (index: number): VoiceHalf =>
        mode === '9600-EHR' && at % 2 === 1
          ? facch1(vcall, 'outbound')
          : { kind: 'vch', octets: SPEECH[pattern][index] };
      return encodeFrame({
        kind: 'voice',
        ...sender,
        sacchMode: 'superframe',
        sacch,
        halves: [half(0), half(1)],
      });
    },
  );
  const [first, last] = [vcall, { type: 'TX_REL', ...head } as const].map((message) =>
    encodeFrame(signallingFrame(sender, message)),
  );
  return { first, cycle, last };
}

const toMs = (samples: number) => (1000 * samples) / CHANNEL_SAMPLE_RATE;

/** Sends one pattern on the site's frame grid, for as long as was asked. */
export class PatternSender {
  private readonly frames: ReturnType<typeof patternFrames>;
  private readonly modulator: Modulator;
  private readonly frameMs: number;
  /** Of the modulator's own clock, and of the first frame, on the site's. */
  private readonly originMs: number;
  private readonly startMs: number;
  private total: number;
  private sent = 0;

  constructor(
    readonly job: PatternJob,
    usual: Waveform,
    private renderedSamples: number,
  ) {
    const bitRate = usual === 'nxdn9600' || isFullRate(job.pattern) ? 9600 : 4800;
    this.frames = patternFrames(job.pattern, bitRate);
    this.modulator = new Modulator({ bitRate, sampleRate: CHANNEL_SAMPLE_RATE });
    this.frameMs = FRAME_TIMING[bitRate].frameMs;
    this.originMs = toMs(renderedSamples);
    this.startMs = this.frameMs * Math.ceil((this.originMs + Modulator.LOOKAHEAD_MS) / this.frameMs);
    this.total = Math.floor((1000 * job.seconds) / this.frameMs);
  }

  get remainingMs(): number {
    return (this.total - this.sent) * this.frameMs;
  }

  /** The carrier is down again. */
  get over(): boolean {
    return this.sent === this.total && this.modulator.idle;
  }

  /** Makes the next frame the last. */
  finish(): void {
    this.total = Math.min(this.total, this.sent + 1);
  }

  render(count: number): Emission {
    this.renderedSamples += count;
    const horizonMs = toMs(this.renderedSamples) + Modulator.LOOKAHEAD_MS;
    const { first, cycle, last } = this.frames;
    const frames: AirFrame[] = [];
    for (; this.sent < this.total; this.sent++) {
      const startMs = this.startMs + this.sent * this.frameMs;
      if (startMs >= horizonMs) break;
      const octets =
        this.sent === this.total - 1 ? last : this.sent === 0 ? first : cycle[(this.sent - 1) % cycle.length];
      this.modulator.send(octets, startMs - this.originMs);
      frames.push({ octets, startMs });
    }
    return { iq: this.modulator.renderIq(count), frames };
  }
}
