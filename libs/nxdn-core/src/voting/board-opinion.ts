import { unpackBits } from '@talkpath/dsp';
import type { AirFrame } from '@talkpath/radio-port';
import { decodeFrame, frameBitsOf } from '../frames/decode';
import type { BitRate } from '../frames/frame';
import { FRAME_TIMING } from '../frames/timing';
import { CLEAN_NOISE } from '../modem/frame-reader';
import type { Opinion } from './opinion';

/** What a bit of a frame with no errors is worth: a full soft bit, at the 14 dB that a plain slicer needs. */
const FULL_WEIGHT = 32 * 25;

/** From a radio that has its own modem. Its bits are hard and its clock is loose, and only their errors tell their worth. */
export function boardOpinion(
  receiver: string,
  { octets, startMs }: AirFrame,
  bitRate: BitRate,
): Opinion | undefined {
  const decoded = decodeFrame(octets);
  if (!decoded) return undefined;
  const bits = frameBitsOf(decoded.frame);
  const doubt = Math.max(0, ...decoded.blocks.map((block) => block.doubt));
  const weight = FULL_WEIGHT / (1 + 100 * doubt);
  return {
    ...decoded,
    receiver,
    startMs,
    endMs: startMs + (1000 * bits) / bitRate,
    leewayMs: FRAME_TIMING[bitRate].frameMs / 2,
    reported: true,
    noise: CLEAN_NOISE + 8 * doubt,
    clean: doubt === 0 && decoded.blocks.every(({ ok }) => ok),
    weighted: () => Float32Array.from(unpackBits(octets, bits), (bit) => (bit ? weight : -weight)),
    bearsOut: () => true,
    confirm: () => undefined,
  };
}
