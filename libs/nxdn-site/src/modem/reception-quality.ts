import { airBitsOf, type DecodedBlock } from '@talkpath/nxdn-core';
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
  /** Frames that it read whole by itself. */
  decoded: number;
  /** Delivered frames of which it had the best signal. */
  chosen: number;
}

/** A block of another air interface says how long it is. */
type Block = DecodedBlock | { ok: boolean; codedBits: number; correctedBits: number };

function addBits(counts: BitCounts, blocks: Block[]): void {
  for (const block of blocks) {
    if (!block.ok) continue;
    counts.bits += 'codedBits' in block ? block.codedBits : airBitsOf(block.channel);
    counts.errors += block.correctedBits;
  }
}

/** How well a site hears: after voting, and by each receiver alone. */
export class ReceptionQuality {
  readonly voted: BitCounts = { bits: 0, errors: 0 };
  private readonly byReceiver = new Map<string, ReceiverQuality>();

  get receivers(): ReceiverQuality[] {
    return Array.from(this.byReceiver.values(), (counts) => ({ ...counts }));
  }

  countReading(channel: ChannelNumber, receiver: string, blocks: Block[]): void {
    const counts = this.countsOf(channel, receiver);
    addBits(counts, blocks);
    counts.decoded += Number(blocks.every(({ ok }) => ok));
  }

  countVote(
    channel: ChannelNumber,
    receptions: readonly Reception[],
    { blocks, receivers }: { blocks: Block[]; receivers: string[] },
  ): void {
    addBits(this.voted, blocks);
    for (const { receiver } of receptions) this.countsOf(channel, receiver).frames++;
    this.countsOf(channel, receivers[0]).chosen++;
  }

  private countsOf(channel: ChannelNumber, receiver: string): ReceiverQuality {
    const key = `${channel} ${receiver}`;
    let counts = this.byReceiver.get(key);
    if (!counts) {
      counts = { channel, receiver, frames: 0, decoded: 0, chosen: 0, bits: 0, errors: 0 };
      this.byReceiver.set(key, counts);
    }
    return counts;
  }
}
