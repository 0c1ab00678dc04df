import { decodeFrame, Demodulator, faultsOf, frameMsOf, type ReceivedFrame } from '@talkpath/p25-core';
import type { Reception } from '@talkpath/radio-port';

export type Heard = Pick<ReceivedFrame, 'frame' | 'blocks' | 'startMs' | 'symbolNoise'>;

/** Of several receivers, the others are given this long to deliver a frame that one has. */
const VOTE_MS = 20;

/** A channel's receivers. Of each frame, the best reading that any of them has is kept. */
export class Receivers {
  private demodulators = new Map<string, { demodulator: Demodulator; originMs: number }>();
  private votes: { best: Heard; closesAtMs: number }[] = [];
  private coveredMs = -Infinity;

  constructor(private readonly sampleRate: number) {}

  push(receptions: readonly Reception[], fromMs: number, nowMs: number): Heard[] {
    // A receiver that has missed a block starts again.
    const earlier = this.demodulators;
    this.demodulators = new Map();
    for (const reception of receptions) {
      for (const heard of this.read(reception, earlier, fromMs)) {
        const halfMs = frameMsOf(heard.frame) / 2;
        if (heard.startMs < this.coveredMs) continue;
        const vote = this.votes.find(({ best }) => Math.abs(best.startMs - heard.startMs) < halfMs);
        if (!vote)
          this.votes.push({ best: heard, closesAtMs: nowMs + (receptions.length > 1 ? VOTE_MS : 0) });
        else if (faultsOf(heard) < faultsOf(vote.best)) vote.best = heard;
      }
    }
    const closed = this.votes.filter(({ closesAtMs }) => closesAtMs <= nowMs).map(({ best }) => best);
    this.votes = this.votes.slice(closed.length);
    for (const { frame, startMs } of closed) this.coveredMs = startMs + frameMsOf(frame) / 2;
    return closed;
  }

  private read(reception: Reception, earlier: Receivers['demodulators'], fromMs: number): Heard[] {
    if (reception.kind === 'frames')
      return reception.frames.flatMap(({ octets, startMs }) => {
        const decoded = decodeFrame(octets);
        return decoded ? { ...decoded, startMs, symbolNoise: 0 } : [];
      });
    const input = reception.kind === 'iq' ? 'iq' : 'discriminator';
    const own = earlier.get(reception.receiver) ?? {
      demodulator: new Demodulator({ sampleRate: this.sampleRate, input, polarity: 'normal' }),
      originMs: fromMs,
    };
    this.demodulators.set(reception.receiver, own);
    return own.demodulator
      .push(reception.kind === 'iq' ? reception.iq : reception.audio)
      .map((heard) => ({ ...heard, startMs: own.originMs + heard.startMs }));
  }
}
