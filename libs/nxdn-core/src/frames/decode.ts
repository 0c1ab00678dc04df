import { descrambleBits, unpackBits } from '@talkpath/dsp';
import { coderFor, type DecodedBlock } from '../coding/channel-coder';
import type { CodedChannel } from '../coding/channel-codes';
import { readCollisionControl } from './collision-control';
import { INBOUND_CHANNELS } from './encode';
import { sliceBits } from './flags';
import type { Frame, VoiceHalf } from './frame';
import { BODY_OFFSET, BURST_BITS, FRAME_BITS, HALF_BITS, HALF_OFFSETS, LICH_OFFSET } from './layout';
import { shapeOf, withParity, type FrameShape } from './lich';
import { SCRAMBLER } from './scrambler';

export interface DecodedFrame {
  frame: Frame;
  /** The coded blocks, in the order sent. */
  blocks: DecodedBlock[];
}

/** By the eight LICH bits. */
const SHAPES = Array.from({ length: 256 }, (_, sent) =>
  withParity(sent >> 1) === sent ? shapeOf(sent >> 1) : undefined,
);

const descrambled = new Int8Array(FRAME_BITS);
const descramble = (soft: Int8Array) => descrambleBits(soft, SCRAMBLER, descrambled);

export const frameBitsOf = (shape: Pick<FrameShape, 'kind'>): number =>
  shape.kind === 'control-inbound' ? BURST_BITS : FRAME_BITS;

/**
 * Decodes a frame as it was sent, sync word first: packed octets in a `Uint8Array`, or soft bits in an
 * `Int8Array` (up to +127 for 1, down to -127 for 0). `undefined` if the LICH is bad or the frame is cut short.
 */
export function decodeFrame(received: Uint8Array | Int8Array): DecodedFrame | undefined {
  const soft =
    received[Symbol.toStringTag] === 'Int8Array' ? (received as Int8Array) : soften(received as Uint8Array);
  const plain = descramble(soft);
  const sent = sliceBits(plain, LICH_OFFSET, 8, 2);
  const shape = SHAPES[sent];
  return shape && soft.length >= frameBitsOf(shape) ? readFrame(shape, plain) : undefined;
}

/** Decodes soft bits whose LICH is already known. */
export function decodeFrameAs(shape: FrameShape, soft: Int8Array): DecodedFrame {
  return readFrame(shape, descramble(soft));
}

function readFrame(shape: FrameShape, soft: Int8Array): DecodedFrame {
  const blocks: DecodedBlock[] = [];
  return { frame: readBody(shape, soft, blocks), blocks };
}

function soften(octets: Uint8Array): Int8Array {
  const soft = new Int8Array(unpackBits(octets).buffer);
  for (let i = 0; i < soft.length; i++) soft[i] = soft[i] ? 64 : -64;
  return soft;
}

function readBlock(channel: CodedChannel, soft: Int8Array, offset: number, blocks: DecodedBlock[]) {
  const block = coderFor(channel).decode(soft, offset);
  blocks.push(block);
  return block.ok ? block.octets : undefined;
}

function readBody(shape: FrameShape, soft: Int8Array, blocks: DecodedBlock[]): Frame {
  switch (shape.kind) {
    case 'control-outbound': {
      const info = readBlock('CAC', soft, BODY_OFFSET, blocks);
      const cac = info && {
        ran: info[0] & 63,
        head: info[0] >= 0x80,
        dual: (info[0] & 0x40) !== 0,
        octets: info.slice(1),
      };
      return { kind: shape.kind, dataFlag: shape.dataFlag, cac, collision: readCollisionControl(soft) };
    }
    case 'control-inbound': {
      const channel = INBOUND_CHANNELS[shape.format];
      const info = readBlock(channel, soft, BODY_OFFSET, blocks);
      return {
        ...shape,
        cac: info && { ran: info[0] & 63, octets: info.slice(1), crc: coderFor(channel).crc(info) },
      };
    }
    case 'data': {
      const info = readBlock(shape.channel, soft, BODY_OFFSET, blocks);
      return { ...shape, block: info && { ran: info[0] & 63, octets: info.slice(1) } };
    }
    case 'voice': {
      const { kind, rfChannel, direction, sacchMode, stolen } = shape;
      const info = readBlock('SACCH', soft, BODY_OFFSET, blocks);
      const sacch = info && {
        ran: info[0] & 63,
        structure: info[0] >> 6,
        bits: (info[1] << 10) | (info[2] << 2) | (info[3] >> 6),
      };
      // An idle frame need not hold a FACCH1 (TS 1-A table 5.2-1), so its absence is no failed block.
      const found: DecodedBlock[] = [];
      const halves: [VoiceHalf, VoiceHalf] = [
        readHalf(stolen[0], soft, HALF_OFFSETS[0], found),
        readHalf(stolen[1], soft, HALF_OFFSETS[1], found),
      ];
      blocks.push(...found.filter((block) => block.ok || sacchMode !== 'idle'));
      return { kind, rfChannel, direction, sacchMode, sacch, halves };
    }
  }
}

function readHalf(stolen: boolean, soft: Int8Array, offset: number, blocks: DecodedBlock[]): VoiceHalf {
  if (stolen) return { kind: 'facch1', octets: readBlock('FACCH1', soft, offset, blocks) };
  const octets = new Uint8Array(HALF_BITS / 8);
  for (let i = 0; i < octets.length; i++) octets[i] = sliceBits(soft, offset + 8 * i, 8);
  return { kind: 'vch', octets };
}
