import { FRAME_OCTETS } from '@talkpath/nxdn-core';
import { type Family, TYPE } from './family';

/** A packet that stops for this long has lost its end. USB adapters hold octets for up to 16 ms. */
const GAP_MS = 50;
const MAX_LONG_OCTETS = 1_024;
const isDebug = (type: number) => (type >= 0xf1 && type <= 0xf5) || type === 0xfa;

export interface Packets {
  packets: Buffer[];
  /** Octets were passed over. */
  damaged: boolean;
}

/**
 * Cuts a modem's octets into packets, and skips its debug output. There is no checksum, and the start octet may be
 * anywhere in a payload, so the only test of a packet is that its length suits its type.
 */
export class PacketReader {
  private held: Buffer = Buffer.alloc(0);
  private heardAtMs = 0;

  constructor(private readonly family: Family) {}

  /** Call with no octets too, so that a gap is noticed. */
  push(octets: Buffer, nowMs: number): Packets {
    if (octets.length > 0) {
      this.held = Buffer.concat([this.held, octets]);
      this.heardAtMs = nowMs;
    }
    const stalled = nowMs - this.heardAtMs > GAP_MS;
    const found: Packets = { packets: [], damaged: false };
    while (this.held.length > 0) {
      const { held } = this;
      const length = this.lengthAt(0);
      const unfinished = length !== undefined && (length === 0 || length > held.length);
      if (unfinished && !stalled) break;
      const whole = length !== undefined && !unfinished && !this.swallowsAnother(length);
      if (whole && this.family.longLength(held) === undefined && !isDebug(held[2]))
        found.packets.push(held.subarray(0, length));
      found.damaged ||= !whole;
      this.held = held.subarray(whole ? length : 1);
    }
    return found;
  }

  /** `undefined` if no packet can start here, and 0 if it is too soon to say. */
  private lengthAt(at: number): number | undefined {
    const { family } = this;
    const octets = this.held.subarray(at);
    const long = family.longLength(octets);
    if (long !== undefined)
      return long === 0 || (isDebug(octets[3]) && long <= MAX_LONG_OCTETS) ? long : undefined;
    if (octets[0] !== family.start) return undefined;
    if (octets.length < 3) return 0;
    return this.suits(octets[2], octets[1]) ? octets[1] : undefined;
  }

  private suits(type: number, length: number): boolean {
    switch (type) {
      case TYPE.version:
        return length > 3;
      case TYPE.status:
        return length >= 7 && length <= 32;
      case TYPE.ack:
        return length === 4;
      case TYPE.nak:
        return length === 5;
      case this.family.nxdnData:
        // With or without the signal's strength.
        return length === FRAME_OCTETS + 4 || length === FRAME_OCTETS + 6;
      case this.family.nxdnLost:
        return length === 3;
      default:
        return isDebug(type) && length >= 3;
    }
  }

  /** A packet that lost some octets takes in the start of the next, and is then followed by no packet. */
  private swallowsAnother(length: number): boolean {
    if (length === this.held.length || this.lengthAt(length) !== undefined) return false;
    for (let at = 1; at < length; at++) if (this.lengthAt(at)) return true;
    return false;
  }
}
