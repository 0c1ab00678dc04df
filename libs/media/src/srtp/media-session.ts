import { hkdfSync, randomInt } from 'node:crypto';
import { MEDIA_KEY_OCTETS } from '@talkpath/proto';
import { SrtpCipher } from './cipher';
import { type Envelope, HEADER_OCTETS, rolloversOf, type SessionName, writeHeader } from './header';
import { ReplayWindow } from './replay-window';

/** The payload of a keepalive, of its answer and of a challenge. */
export const NO_PAYLOAD = Buffer.alloc(0);

/**
 * SRTP between one end and one relay, under keys derived from the end's key and a nonce from each side.
 *
 * A relay answers an authentic packet of a session that it does not hold with a challenge: an empty packet
 * under the end's nonce and a new one of its own. The end then starts a session under that and a new nonce.
 * Each side uses its nonce for one session only. So whichever restarts, no key stream is used twice and no
 * recorded packet is accepted, and neither needs a clock or stored state.
 */
export class MediaSession {
  readonly name: SessionName;
  private readonly cipher: SrtpCipher;
  private readonly ssrc = randomInt(2 ** 32);
  private readonly received = new ReplayWindow();
  private sentPackets = 0;

  constructor(side: 'end' | 'relay', key: Uint8Array, { end, endNonce, relayNonce }: SessionName) {
    this.name = { end, endNonce, relayNonce };
    const context = `talkpath media 1 ${end} ${endNonce} ${relayNonce}`;
    const keys = Buffer.from(hkdfSync('sha256', key, '', context, 2 * MEDIA_KEY_OCTETS));
    const [up, down] = [keys.subarray(0, MEDIA_KEY_OCTETS), keys.subarray(MEDIA_KEY_OCTETS)];
    this.cipher = side === 'end' ? new SrtpCipher(up, down) : new SrtpCipher(down, up);
  }

  holds({ end, endNonce, relayNonce }: SessionName): boolean {
    return end === this.name.end && endNonce === this.name.endNonce && relayNonce === this.name.relayNonce;
  }

  /** No packet sent after this one has been opened. */
  isNewest({ index }: Envelope): boolean {
    return index === this.received.highest;
  }

  seal(payload: Buffer): Buffer {
    const index = this.sentPackets++;
    return this.cipher.protect(writeHeader(this.name, index, this.ssrc), payload, rolloversOf(index));
  }

  open(packet: Buffer, { index }: Envelope): Buffer | 'forged' | 'replayed' {
    const payload = this.cipher.unprotect(packet, HEADER_OCTETS, rolloversOf(index));
    if (!payload) return 'forged';
    return this.received.admit(index) ? payload : 'replayed';
  }
}
