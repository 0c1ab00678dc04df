/**
 * The stream between a gateway and the simulated air. The gateway opens with its site code (16 bits). After that
 * each side sends blocks: a count of channels, then for each its number and its IQ as 32-bit floats, all
 * little-endian. The air sends one block each `BLOCK_MS`, and the gateway answers each with one.
 */
import type { ChannelSamples } from '@talkpath/nxdn-site';
import { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';

export { BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE as LINK_SAMPLE_RATE };
/** The answer to block n is transmitted as block n + `LEAD_BLOCKS`, which gives it one block's time to arrive. */
export const LEAD_BLOCKS = 2;

const MAX_CHANNELS = 256;
const IQ_OCTETS = BLOCK_SAMPLES * 2 * Float32Array.BYTES_PER_ELEMENT;
const CHANNEL_OCTETS = 2 + IQ_OCTETS;

export function encodeBlock(samples: ChannelSamples): Buffer {
  const block = Buffer.allocUnsafe(2 + samples.size * CHANNEL_OCTETS);
  let at = block.writeUInt16LE(samples.size);
  for (const [channel, iq] of samples) {
    block.set(new Uint8Array(iq.buffer, iq.byteOffset, IQ_OCTETS), block.writeUInt16LE(channel, at));
    at += CHANNEL_OCTETS;
  }
  return block;
}

export class BlockReader {
  private held: Buffer = Buffer.alloc(0);

  /** The blocks that a chunk completes. Throws if the stream is not of this kind. */
  push(chunk: Buffer): ChannelSamples[] {
    this.held = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    const blocks = [];
    while (this.held.length >= 2) {
      const channels = this.held.readUInt16LE();
      if (channels > MAX_CHANNELS)
        throw new Error(`A block of samples has at most ${MAX_CHANNELS} channels, not ${channels}`);
      const end = 2 + channels * CHANNEL_OCTETS;
      if (this.held.length < end) break;
      const block: ChannelSamples = new Map();
      for (let at = 2; at < end; at += CHANNEL_OCTETS) {
        const iq = new Float32Array(2 * BLOCK_SAMPLES);
        this.held.copy(new Uint8Array(iq.buffer), 0, at + 2, at + CHANNEL_OCTETS);
        block.set(this.held.readUInt16LE(at), iq);
      }
      blocks.push(block);
      this.held = this.held.subarray(end);
    }
    return blocks;
  }
}
