import { CHANNEL_CODES } from '../coding/channel-codes';
import type { Candidate, Reading } from './frame-reader';

/**
 * - `solid`: a frame, and whole, so that no other can start inside it.
 * - `likely`: a frame, though perhaps damaged or cut short.
 * - `possible`: not reported, but the next frame is looked for.
 */
export type Verdict = 'solid' | 'likely' | 'possible' | 'noise';

export const isFrame = (verdict: Verdict): boolean => verdict === 'solid' || verdict === 'likely';

/** Of the long blocks read from noise, fewer than one in ten thousand is this near to a code word. */
const MOST_DOUBT = 0.025;
/** Symbols this near their levels, all through a frame, are no accident. */
const OPEN_EYE = 0.3;

/**
 * Decides whether a reading is a frame. Noise offers several headers a second, so a CRC alone would let a false
 * message through within the hour; the signal must also look like one.
 *
 * @param following a reported frame came a whole number of frames before this one
 */
export function judge({ correlation, familiar }: Candidate, reading: Reading, following: boolean): Verdict {
  const { blocks, noise } = reading;
  let crcBits = 0;
  let doubt = 0;
  for (const block of blocks) {
    if (!block.ok) continue;
    crcBits += CHANNEL_CODES[block.channel].crcBits;
    doubt = Math.max(doubt, block.doubt);
  }
  const whole = blocks.every((block) => block.ok);

  if (noise < OPEN_EYE && correlation > 0.97) return whole ? 'solid' : 'likely';
  if (crcBits >= 15 && ((familiar && following) || doubt < MOST_DOUBT)) return whole ? 'solid' : 'likely';
  if (familiar && following && correlation > (crcBits > 0 ? 0.75 : 0.88)) return 'likely';
  // A SACCH alone: the second of two in step, or one with a header and an eye that noise does not give.
  const striking = familiar ? correlation > 0.9 : correlation > 0.97 && noise < 0.5;
  if (crcBits > 0 && striking && doubt < MOST_DOUBT / 2) return 'likely';
  return crcBits > 0 && doubt < MOST_DOUBT ? 'possible' : 'noise';
}
