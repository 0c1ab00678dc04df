import { type Cipher, createCipheriv, hash, timingSafeEqual } from 'node:crypto';
import { ProtectionProfileAes128CmHmacSha1_80, SrtpSession } from 'werift-rtp';

const MASTER_KEY_OCTETS = 16;
const BLOCK_OCTETS = 16;
const TAG_OCTETS = 10;
const ROLLOVER_OCTETS = 4;
const HASH = { blockOctets: 64, digestOctets: 20 };

/** The session keys of one direction (RFC 3711 §4.1.1 and §4.2). */
class Direction {
  private readonly aes: Cipher;
  private readonly salt: Buffer;
  private readonly innerPad: Buffer;
  /** The outer pad, with room after it for the inner hash. */
  private readonly outer: Buffer;

  constructor({ srtpSessionKey, srtpSessionSalt, srtpSessionAuthTag }: SrtpSession['localContext']) {
    // It only ever enciphers counter blocks, so one object makes the key stream of every packet.
    this.aes = createCipheriv('aes-128-ecb', srtpSessionKey, null).setAutoPadding(false);
    this.salt = srtpSessionSalt;
    const padded = (octets: number, pad: number) =>
      Buffer.from(Array.from({ length: octets }, (_, at) => (srtpSessionAuthTag.at(at) ?? 0) ^ pad));
    this.innerPad = padded(HASH.blockOctets, 0x36);
    this.outer = padded(HASH.blockOctets + HASH.digestOctets, 0x5c);
  }

  /** Enciphers or deciphers. `packet` gives the SSRC and the sequence number. */
  transform(packet: Buffer, text: Buffer, rollovers: number): Buffer {
    const counters = Buffer.allocUnsafe(BLOCK_OCTETS * Math.ceil(text.length / BLOCK_OCTETS));
    if (counters.length === 0) return counters;
    const { salt } = this;
    for (let at = 0; at < counters.length; at += BLOCK_OCTETS) {
      counters.writeInt32BE(salt.readInt32BE(0), at);
      counters.writeInt32BE(salt.readInt32BE(4) ^ packet.readInt32BE(8), at + 4);
      counters.writeInt32BE(salt.readInt32BE(8) ^ rollovers, at + 8);
      counters.writeUInt16BE(salt.readUInt16BE(12) ^ packet.readUInt16BE(2), at + 12);
      counters.writeUInt16BE(at / BLOCK_OCTETS, at + 14);
    }
    const stream = this.aes.update(counters);
    for (let at = 0; at < text.length; at++) counters[at] = stream[at] ^ text[at];
    return counters.subarray(0, text.length);
  }

  /** HMAC (RFC 2104) by two one-step hashes. An `Hmac` for each packet costs over twice as much, and burdens the collector. */
  tag(authenticated: Buffer, rollovers: number): Buffer {
    const inner = Buffer.allocUnsafe(HASH.blockOctets + authenticated.length + ROLLOVER_OCTETS);
    inner.set(this.innerPad);
    inner.set(authenticated, HASH.blockOctets);
    inner.writeUInt32BE(rollovers, inner.length - ROLLOVER_OCTETS);
    this.outer.write(hash('sha1', inner, 'binary'), HASH.blockOctets, 'binary');
    return Buffer.from(hash('sha1', this.outer, 'binary').slice(0, TAG_OCTETS), 'binary');
  }
}

/**
 * AES_CM_128_HMAC_SHA1_80 in both directions, with the roll-over counter as an argument.
 *
 * werift derives the keys. Its own guess at that counter goes wrong for good when a hundred packets are lost around a
 * wrap, it has no replay check, and its header objects and a new cipher for each packet would double a relay's work.
 */
export class SrtpCipher {
  private readonly sending: Direction;
  private readonly receiving: Direction;

  /** Each is a master key followed by its salt. */
  constructor(sending: Buffer, receiving: Buffer) {
    const { localContext, remoteContext } = new SrtpSession({
      profile: ProtectionProfileAes128CmHmacSha1_80,
      keys: {
        localMasterKey: sending.subarray(0, MASTER_KEY_OCTETS),
        localMasterSalt: sending.subarray(MASTER_KEY_OCTETS),
        remoteMasterKey: receiving.subarray(0, MASTER_KEY_OCTETS),
        remoteMasterSalt: receiving.subarray(MASTER_KEY_OCTETS),
      },
    });
    this.sending = new Direction(localContext);
    this.receiving = new Direction(remoteContext);
  }

  protect(header: Buffer, payload: Buffer, rollovers: number): Buffer {
    const tagAt = header.length + payload.length;
    const packet = Buffer.allocUnsafe(tagAt + TAG_OCTETS);
    packet.set(header);
    packet.set(this.sending.transform(header, payload, rollovers), header.length);
    packet.set(this.sending.tag(packet.subarray(0, tagAt), rollovers), tagAt);
    return packet;
  }

  /** The payload, or `undefined` if the packet is not authentic. */
  unprotect(packet: Buffer, headerOctets: number, rollovers: number): Buffer | undefined {
    const tagAt = packet.length - TAG_OCTETS;
    if (tagAt < headerOctets) return undefined;
    if (!timingSafeEqual(this.receiving.tag(packet.subarray(0, tagAt), rollovers), packet.subarray(tagAt)))
      return undefined;
    return this.receiving.transform(packet, packet.subarray(headerOctets, tagAt), rollovers);
  }
}
