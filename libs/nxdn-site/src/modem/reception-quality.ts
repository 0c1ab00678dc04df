import type { DecodedBlock, VotedFrame } from '@talkpath/nxdn-core';
import type { Reception } from '@talkpath/radio-port';
import type { ChannelNumber } from '@talkpath/trunking';

/** Coded bits in the blocks that passed their CRC, and how many of them had to be corrected. */
export interface BitCounts {
  bits: number;
  errors: number;
}

/** Running totals for one receiver on one channel. */
export interface ReceiverQuality extends BitCounts {
  channel: ChannelNumber;
  receiver: string;
  /** Frames that the channel delivered while this receiver worked. */
  frames: number;
  /** Those that it read whole by itself. */
  decoded: number;
  /** Those of which it had the best signal. */
  chosen: number;
}

const BITS_ON_AIR = {
  CAC: 300,
  LONG_CAC: 252,
  SHORT_CAC: 252,
  SACCH: 60,
  FACCH1: 144,
  FACCH2: 348,
  UDCH: 348,
};

function addBits(counts: BitCounts, blocks: DecodedBlock[]): void {
  for (const { ok, channel, correctedBits } of blocks) {
    if (!ok) continue;
    counts.bits += BITS_ON_AIR[channel];
    counts.errors += correctedBits;
  }
}

/** How well a site hears: after voting, and by each receiver alone. */
export class ReceptionQuality {
  readonly voted: BitCounts = { bits: 0, errors: 0 };
  private readonly byReceiver = new Map<string, ReceiverQuality>();

  get receivers(): ReceiverQuality[] {
    return Array.from(this.byReceiver.values(), (counts) => ({ ...counts }));
  }

  count(channel: ChannelNumber, receptions: readonly Reception[], { blocks, votes }: VotedFrame): void {
    addBits(this.voted, blocks);
    for (const { receiver } of receptions) {
      const key = `${channel} ${receiver}`;
      let counts = this.byReceiver.get(key);
      if (!counts) {
        counts = { channel, receiver, frames: 0, decoded: 0, chosen: 0, bits: 0, errors: 0 };
        this.byReceiver.set(key, counts);
      }
      counts.frames++;
      const vote = votes.find((other) => other.receiver === receiver);
      if (!vote) continue;
      addBits(counts, vote.blocks);
      counts.decoded += Number(vote.blocks.every(({ ok }) => ok));
      counts.chosen += Number(vote === votes[0]);
    }
  }
}
