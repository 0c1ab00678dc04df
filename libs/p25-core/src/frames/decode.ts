import { packBits, unpackBits } from '@talkpath/dsp';
import { BLOCK_CODES } from '../coding/block-codes';
import { decodeNid } from '../coding/nid';
import { CYCLIC_16_8, hardBits } from '../coding/short-codes';
import { type DataUnit, type Frame, type Status, STATUSES } from './frame';
import {
  airBitsOf,
  BODY_OFFSET,
  LOW_SPEED_OFFSETS,
  MOST_TSBKS,
  PART_BITS,
  PART_OFFSETS,
  RUN_BITS,
  RUN_CONTENT_BITS,
  SYNC_BITS,
  unitOf,
  VOICE_BITS,
  VOICE_OFFSETS,
} from './layout';

export interface DecodedBlock {
  channel: keyof typeof BLOCK_CODES;
  ok: boolean;
  /** When not `ok`, the best guess. */
  octets: Uint8Array;
  codedBits: number;
  correctedBits: number;
}

export interface DecodedFrame {
  frame: Frame;
  blocks: DecodedBlock[];
  statuses: Status[];
}

/** What a frame's NID says. */
export interface Heading {
  nac: number;
  unit: DataUnit;
  correctedBits: number;
}

/** The two runs that hold the sync and the NID. */
export const HEADING_BITS = 2 * RUN_BITS;

function contentOf(air: Int8Array): Int8Array {
  const runs = Math.floor(air.length / RUN_BITS);
  const content = new Int8Array(runs * RUN_CONTENT_BITS);
  for (let run = 0; run < runs; run++)
    content.set(air.subarray(run * RUN_BITS, run * RUN_BITS + RUN_CONTENT_BITS), run * RUN_CONTENT_BITS);
  return content;
}

/** `undefined` if the NID is beyond repair, or names a data unit that is not defined. */
export function decodeHeading(air: Int8Array): Heading | undefined {
  const nid = decodeNid(hardBits(contentOf(air.subarray(0, HEADING_BITS)).subarray(SYNC_BITS, BODY_OFFSET)));
  const unit = nid && unitOf(nid.duid);
  return nid && unit && { nac: nid.nac, unit, correctedBits: nid.correctedBits };
}

export const isLastTsbk = ({ ok, octets }: DecodedBlock) => ok && octets[0] >= 0x80;

/** From soft bits, which must cover the frame. Of a TSDU it reads the blocks that they cover, up to the last. */
export function decodeFrameAs({ nac, unit }: Heading, air: Int8Array): DecodedFrame {
  const content = contentOf(air);
  const at = (offset: number, width: number) => content.subarray(offset, offset + width);
  const blocks: DecodedBlock[] = [];
  const read = (channel: DecodedBlock['channel'], soft: Int8Array) => {
    const block = decodeBlock(channel, soft);
    blocks.push(block);
    return block.ok ? block.octets : undefined;
  };

  let frame: Frame;
  if (unit === 'TDU') frame = { nac, unit };
  else if (unit === 'TSDU') {
    const { codedBits } = BLOCK_CODES.TSBK;
    frame = { nac, unit, blocks: [] };
    for (let n = 0; n < MOST_TSBKS && airBitsOf(unit, n + 1) <= air.length && !blocks.some(isLastTsbk); n++)
      frame.blocks.push(read('TSBK', at(BODY_OFFSET + n * codedBits, codedBits)));
  } else if (unit === 'LDU1' || unit === 'LDU2') {
    const parts = new Int8Array(BLOCK_CODES[unit].codedBits);
    PART_OFFSETS.forEach((offset, n) => parts.set(at(offset, PART_BITS), n * PART_BITS));
    frame = {
      ...{ nac, unit, block: read(unit, parts) },
      voice: VOICE_OFFSETS.map((offset) => packBits(hardBits(at(offset, VOICE_BITS)))),
      lowSpeedData: Uint8Array.from(LOW_SPEED_OFFSETS, (offset) =>
        CYCLIC_16_8.decode(at(offset, CYCLIC_16_8.wordBits)),
      ),
    };
  } else frame = { nac, unit, block: read(unit, at(BODY_OFFSET, BLOCK_CODES[unit].codedBits)) };

  const statuses: Status[] = [];
  for (let end = RUN_BITS; end <= airBitsOf(unit, blocks.length); end += RUN_BITS)
    statuses.push(STATUSES[2 * Number(air[end - 2] > 0) + Number(air[end - 1] > 0)]);
  return { frame, blocks, statuses };
}

/** From the packed bits of one whole frame. `undefined` if they are not one. */
export function decodeFrame(octets: Uint8Array): DecodedFrame | undefined {
  const air = Int8Array.from(unpackBits(octets), (bit) => (bit ? 64 : -64));
  const heading = air.length >= HEADING_BITS ? decodeHeading(air) : undefined;
  return heading && air.length >= airBitsOf(heading.unit) ? decodeFrameAs(heading, air) : undefined;
}

function decodeBlock(channel: DecodedBlock['channel'], soft: Int8Array): DecodedBlock {
  const code = BLOCK_CODES[channel];
  const { octets, ok } = code.decode(soft);
  const correctedBits = ok
    ? code
        .encode(octets, false)
        .reduce((count, bit, at) => count + Number(bit ? soft[at] < 0 : soft[at] > 0), 0)
    : 0;
  return { channel, ok, octets, codedBits: code.codedBits, correctedBits };
}
