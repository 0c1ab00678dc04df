/** Where the fields of a frame lie, in bits from its start (TS 1-A §4.4). */
export const FRAME_BITS = 384;
export const FRAME_OCTETS = FRAME_BITS / 8;
/** An inbound control burst, without its guard time. */
export const BURST_BITS = 288;

export const SYNC_WORD = 0xcdf59;
export const SYNC_BITS = 20;
export const LICH_OFFSET = 20;
export const LICH_BITS = 16;
/** The CAC, SACCH, UDCH or FACCH2. */
export const BODY_OFFSET = 36;
export const HALF_OFFSETS = [96, 240] as const;
export const HALF_BITS = 144;
export const COLLISION_OFFSET = 336;
export const POST_OFFSET = 360;
/** The Post field, which is also the end of every preamble (TS 1-A §4.4.3, §4.4.5). */
export const POST_WORD = 0x5775fd;
export const POST_BITS = 24;

/** What goes before the first frame of a transmission on an RDCH: three octets or more (TS 1-A §4.4.3). */
export function preamble(octetCount = 3): Uint8Array {
  if (!(octetCount >= 3)) throw new RangeError('A preamble has at least 3 octets');
  const octets = new Uint8Array(octetCount).fill(0x5f);
  octets.set([POST_WORD >> 16, POST_WORD >> 8, POST_WORD], octetCount - 3);
  return octets;
}
