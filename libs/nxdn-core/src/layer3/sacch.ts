import { BitReader, BitWriter } from '@talkpath/bit-layout';
import type { Sacch } from '../frames/frame';
import { ROOM } from './codec';

const QUARTER_BITS = 18;

/** Splits a message over the four SACCHs of a superframe (TS 1-A §6.3.3). */
export function splitSacch(message: Uint8Array, ran: number): Sacch[] {
  const padded = new Uint8Array(ROOM.sacch);
  padded.set(message);
  const reader = new BitReader(padded);
  return [3, 2, 1, 0].map((structure) => ({ ran, structure, bits: reader.uint(QUARTER_BITS) }));
}

/** The SACCH of a transmission's first and last frame: IDLE. */
export const singleSacch = (ran: number): Sacch => ({ ran, structure: 0, bits: 0x10 << 10 });

/** The whole octets of a single SACCH's message. */
export const singleSacchOctets = ({ bits }: Sacch) => Uint8Array.of(bits >> 10, (bits >> 2) & 0xff);

/** Joins four SACCHs that arrive in order, from one station, into their message. */
export class SacchAssembler {
  private quarters: Sacch[] = [];

  /** Pass `undefined` for a SACCH that was lost. */
  push(sacch: Sacch | undefined): Uint8Array | undefined {
    if (sacch?.structure === 3) this.quarters = [];
    if (sacch?.structure !== 3 - this.quarters.length || sacch.ran !== (this.quarters[0] ?? sacch).ran) {
      this.quarters = [];
      return undefined;
    }
    if (this.quarters.push(sacch) < 4) return undefined;
    const writer = new BitWriter();
    for (const { bits } of this.quarters.splice(0)) writer.uint(QUARTER_BITS, bits);
    return writer.octets;
  }
}
