import type { Reception } from '@talkpath/radio-port';
import { decodeFrame, type DecodedFrame } from '../frames/decode';
import type { BitRate } from '../frames/frame';
import { Demodulator } from './demodulator';

export interface VotedFrame extends DecodedFrame {
  startMs: number;
  votes: { receiver: string; blocks: DecodedFrame['blocks'] }[];
}

export class Voter {
  private readonly branches = new Map<string, { demodulator: Demodulator; originMs: number }>();
  private nowMs: number;
  private lastMs = -Infinity;

  constructor(private readonly options: { bitRate: BitRate; sampleRate: number; originMs?: number }) {
    this.nowMs = options.originMs ?? 0;
  }

  push(receptions: readonly Reception[], count: number): VotedFrame[] {
    const frames: VotedFrame[] = [];
    const add = (receiver: string, read: DecodedFrame | undefined, startMs: number) => {
      if (!read || Math.abs(startMs - this.lastMs) < 3) return;
      this.lastMs = startMs;
      frames.push({ ...read, startMs, votes: [{ receiver, blocks: read.blocks }] });
    };
    for (const name of this.branches.keys())
      if (!receptions.some(({ receiver }) => receiver === name)) this.branches.delete(name);
    for (const reception of receptions) {
      const { receiver } = reception;
      if (reception.kind === 'frames') {
        for (const { octets, startMs } of reception.frames) add(receiver, decodeFrame(octets), startMs);
        continue;
      }
      const input = reception.kind === 'iq' ? 'iq' : 'discriminator';
      const branch = this.branches.get(receiver) ?? {
        demodulator: new Demodulator({ ...this.options, input, polarity: 'normal' }),
        originMs: this.nowMs,
      };
      this.branches.set(receiver, branch);
      for (const read of branch.demodulator.push(reception.kind === 'iq' ? reception.iq : reception.audio))
        add(receiver, read, branch.originMs + read.startMs);
    }
    this.nowMs += (1000 * count) / this.options.sampleRate;
    return frames;
  }
}
