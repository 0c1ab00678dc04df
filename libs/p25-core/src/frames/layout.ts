/** Where things are in a frame. Offsets count content bits, which leave out the status symbols. */
import { BLOCK_CODES } from '../coding/block-codes';
import { NID_BITS } from '../coding/nid';
import { BIT_RATE, type DataUnit, type Frame } from './frame';

export const SYNC = Uint8Array.of(0x55, 0x75, 0xf5, 0xff, 0x77, 0xff);
export const SYNC_BITS = 8 * SYNC.length;
export const BODY_OFFSET = SYNC_BITS + NID_BITS;

/** A status symbol ends each run, and a frame is a whole number of runs. */
export const RUN_CONTENT_BITS = 70;
export const RUN_BITS = 72;

export const DUIDS: Record<DataUnit, number> = {
  HDU: 0x0,
  TDU: 0x3,
  LDU1: 0x5,
  TSDU: 0x7,
  LDU2: 0xa,
  PDU: 0xc,
  TDULC: 0xf,
};

export const unitOf = (duid: number) =>
  (Object.keys(DUIDS) as DataUnit[]).find((unit) => DUIDS[unit] === duid);

export const VOICE_BITS = 144;
export const VOICE_OFFSETS = [112, 256, 440, 624, 808, 992, 1176, 1360, 1536];
/** An LDU's block is sent in six parts, between voice frames. */
export const PART_BITS = 40;
export const PART_OFFSETS = [400, 584, 768, 952, 1136, 1320];
export const LOW_SPEED_OFFSETS = [1504, 1520];
export const MOST_TSBKS = 3;

/** Of a packet, this counts the header alone. */
export function airBitsOf(unit: DataUnit, tsbks = 1): number {
  const endOfVoice = Math.max(...VOICE_OFFSETS) + VOICE_BITS;
  const bodyBits =
    unit === 'TDU' ? 0 : unit === 'TSDU' ? tsbks * BLOCK_CODES.TSBK.codedBits : BLOCK_CODES[unit].codedBits;
  const contentBits = unit === 'LDU1' || unit === 'LDU2' ? endOfVoice : BODY_OFFSET + bodyBits;
  return RUN_BITS * Math.ceil(contentBits / RUN_CONTENT_BITS);
}

export const frameBitsOf = (frame: Frame) =>
  airBitsOf(frame.unit, frame.unit === 'TSDU' ? frame.blocks.length : 1);
export const frameMsOf = (frame: Frame) => (1000 * frameBitsOf(frame)) / BIT_RATE;
