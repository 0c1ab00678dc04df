import { packBits, unpackBits, writeBits } from '@talkpath/dsp';
import { BLOCK_CODES } from '../coding/block-codes';
import { encodeNid } from '../coding/nid';
import { CYCLIC_16_8 } from '../coding/short-codes';
import { type Frame, type Status, STATUSES, VOICE_FRAMES, type VoiceUnit } from './frame';
import {
  BODY_OFFSET,
  DUIDS,
  frameBitsOf,
  LOW_SPEED_OFFSETS,
  MOST_TSBKS,
  PART_BITS,
  PART_OFFSETS,
  RUN_BITS,
  RUN_CONTENT_BITS,
  SYNC,
  SYNC_BITS,
  VOICE_BITS,
  VOICE_OFFSETS,
} from './layout';

/** A frame's bits as they go on the air, packed. */
export function encodeFrame(frame: Frame, status: Status = 'unknown'): Uint8Array {
  const air = new Uint8Array(frameBitsOf(frame));
  const runs = air.length / RUN_BITS;
  const content = unpackBits(SYNC, runs * RUN_CONTENT_BITS);
  content.set(encodeNid({ nac: frame.nac, duid: DUIDS[frame.unit] }), SYNC_BITS);
  if (frame.unit === 'TSDU') writeTsbks(frame.blocks, content);
  else if (frame.unit === 'LDU1' || frame.unit === 'LDU2') writeVoiceUnit(frame, content);
  else if (frame.unit !== 'TDU') content.set(encodeBlock(frame.unit, frame.block), BODY_OFFSET);
  for (let run = 0; run < runs; run++) {
    air.set(content.subarray(run * RUN_CONTENT_BITS, (run + 1) * RUN_CONTENT_BITS), run * RUN_BITS);
    writeBits(air, run * RUN_BITS + RUN_CONTENT_BITS, 2, STATUSES.indexOf(status));
  }
  return packBits(air);
}

function encodeBlock(channel: keyof typeof BLOCK_CODES, octets: Uint8Array | undefined): Uint8Array {
  const code = BLOCK_CODES[channel];
  if (octets && octets.length !== code.octets)
    throw new RangeError(`${channel} takes ${code.octets} octets, not ${octets.length}`);
  return code.encode(octets ?? new Uint8Array(code.octets), !octets);
}

function writeTsbks(blocks: (Uint8Array | undefined)[], content: Uint8Array): void {
  if (blocks.length < 1 || blocks.length > MOST_TSBKS)
    throw new RangeError(`A TSDU takes 1 to ${MOST_TSBKS} blocks, not ${blocks.length}`);
  blocks.forEach((octets, at) => {
    const last = at === blocks.length - 1 ? 0x80 : 0;
    const flagged = octets?.with(0, (octets[0] & 0x7f) | last);
    content.set(encodeBlock('TSBK', flagged), BODY_OFFSET + at * BLOCK_CODES.TSBK.codedBits);
  });
}

function writeVoiceUnit({ unit, block, voice, lowSpeedData }: VoiceUnit, content: Uint8Array): void {
  if (voice.length !== VOICE_FRAMES || voice.some(({ length }) => 8 * length !== VOICE_BITS))
    throw new RangeError(`${unit} takes ${VOICE_FRAMES} voice frames of ${VOICE_BITS / 8} octets`);
  const coded = encodeBlock(unit, block);
  PART_OFFSETS.forEach((offset, at) =>
    content.set(coded.subarray(at * PART_BITS, (at + 1) * PART_BITS), offset),
  );
  VOICE_OFFSETS.forEach((offset, at) => content.set(unpackBits(voice[at]), offset));
  LOW_SPEED_OFFSETS.forEach((offset, at) =>
    writeBits(content, offset, CYCLIC_16_8.wordBits, CYCLIC_16_8.encode(lowSpeedData?.[at] ?? 0)),
  );
}
