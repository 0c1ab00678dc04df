import {
  decodeFrame,
  Demodulator,
  faultsOf,
  type Frame,
  frameMsOf,
  type ReceivedFrame,
} from '@talkpath/p25-core';
import type { Reception } from '@talkpath/radio-port';

export type Heard = Pick<ReceivedFrame, 'frame' | 'blocks' | 'startMs' | 'symbolNoise'> & {
  receiver: string;
};

export interface ReceiversOptions {
  /** A frame that is not wanted takes no part in a vote. */
  wants?: (frame: Frame) => boolean;
  /** Told of each wanted frame that a receiver reads, whatever the vote makes of it. */
  onReading?: (heard: Heard) => void;
}

/** Of several receivers, the others are given this long to deliver a frame that one has. */
const VOTE_MS = 20;
/** A receiver that has given nothing for this long is forgotten. */
const ABSENT_MS = 500;

interface Branch {
  kind: 'iq' | 'audio';
  demodulator: Demodulator;
  originMs: number;
  heardMs: number;
}

/** How far apart two receivers may put the start of one frame. One with its own modem knows it only roughly. */
const leewayMsOf = (...frames: Heard[]) =>
  Math.min(VOTE_MS, ...frames.map(({ frame }) => frameMsOf(frame) / 2));

/** A channel's receivers. Of each frame, the best reading that any of them has is kept. */
export class Receivers {
  private readonly branches = new Map<string, Branch>();
  private votes: { best: Heard; closesAtMs: number }[] = [];
  private last: Heard | undefined;

  constructor(
    private readonly sampleRate: number,
    private readonly options: ReceiversOptions = {},
  ) {}

  push(receptions: readonly Reception[], fromMs: number, nowMs: number): Heard[] {
    const readings = receptions.flatMap((reception) => this.read(reception, fromMs));
    readings.push(...this.bridgeGaps(fromMs, nowMs));
    for (const heard of readings) {
      if (this.options.wants?.(heard.frame) === false) continue;
      this.options.onReading?.(heard);
      const vote = this.votes.find(
        ({ best }) => Math.abs(best.startMs - heard.startMs) < leewayMsOf(best, heard),
      );
      if (!vote) this.votes.push({ best: heard, closesAtMs: nowMs + (receptions.length > 1 ? VOTE_MS : 0) });
      else if (faultsOf(heard) < faultsOf(vote.best)) vote.best = heard;
    }
    const frames: Heard[] = [];
    while (this.votes.length > 0 && this.votes[0].closesAtMs <= nowMs) {
      const [{ best }] = this.votes.splice(0, 1);
      if (!this.isPast(best)) frames.push((this.last = best));
    }
    return frames;
  }

  /** It is the frame that was last given, or another radio's that overlaps it. The first talker keeps the channel. */
  private isPast(heard: Heard): boolean {
    const { last } = this;
    if (!last || heard.receiver === last.receiver) return false;
    const leewayMs = leewayMsOf(last, heard);
    const whole = last.blocks.every(({ ok }) => ok);
    return heard.startMs < last.startMs + (whole ? frameMsOf(last.frame) - leewayMs : leewayMs);
  }

  private read(reception: Reception, fromMs: number): Heard[] {
    const { receiver } = reception;
    if (reception.kind === 'frames')
      return reception.frames.flatMap(({ octets, startMs }) => {
        const decoded = decodeFrame(octets);
        return decoded ? { ...decoded, receiver, startMs, symbolNoise: 0 } : [];
      });
    const { kind } = reception;
    let branch = this.branches.get(receiver);
    if (branch?.kind !== kind) {
      const input = kind === 'iq' ? 'iq' : 'discriminator';
      const demodulator = new Demodulator({ sampleRate: this.sampleRate, input, polarity: 'normal' });
      this.branches.set(receiver, (branch = { kind, demodulator, originMs: fromMs, heardMs: fromMs }));
    }
    branch.heardMs = fromMs;
    return demodulate(receiver, branch, reception.kind === 'iq' ? reception.iq : reception.audio);
  }

  /** Silence in place of a block that a receiver missed costs 10 ms of an LDU, and not all 180. */
  private bridgeGaps(fromMs: number, nowMs: number): Heard[] {
    const count = Math.round(((nowMs - fromMs) * this.sampleRate) / 1000);
    const readings: Heard[] = [];
    for (const [receiver, branch] of this.branches) {
      if (fromMs - branch.heardMs > ABSENT_MS) this.branches.delete(receiver);
      else if (branch.heardMs < fromMs)
        readings.push(
          ...demodulate(receiver, branch, new Float32Array(branch.kind === 'iq' ? 2 * count : count)),
        );
    }
    return readings;
  }
}

const demodulate = (receiver: string, { demodulator, originMs }: Branch, samples: Float32Array): Heard[] =>
  demodulator.push(samples).map((heard) => ({ ...heard, receiver, startMs: originMs + heard.startMs }));
