/**
 * The clear part of a packet: an RTP header with one extension element (RFC 8285, two-octet form) that holds
 * the end's ID (4 octets), the end's nonce (8), the relay's nonce (8) and the roll-over counter (4).
 * The SRTP tag covers all of it.
 */
import { randomBytes } from 'node:crypto';
import { ExtensionProfiles, RtpHeader } from 'werift-rtp';

const PAYLOAD_TYPE = 96;
const EXTENSION_ID = 1;
const EXTENSION_OCTETS = 24;
export const HEADER_OCTETS = 44;
/** Every header has this one form, so the fields are read in place. */
const TEMPLATE = new RtpHeader({
  payloadType: PAYLOAD_TYPE,
  extensionProfile: ExtensionProfiles.TwoByte,
  extensions: [{ id: EXTENSION_ID, payload: Buffer.alloc(EXTENSION_OCTETS) }],
}).serialize(HEADER_OCTETS);
const AT = { sequence: 2, ssrc: 8, end: 18, endNonce: 22, relayNonce: 30, rollovers: 38 };
/** The flags and payload type, and the heads of the extension and its element. */
const FIXED_OCTETS = [0, 1, 12, 13, 14, 15, 16, 17];
const SEQUENCE_SPAN = 0x1_0000;
/** Fits the smallest IPv6 MTU, so that nothing is fragmented. */
const MAX_PACKET_OCTETS = 1_232;

export interface SessionName {
  end: number;
  endNonce: bigint;
  relayNonce: bigint;
}

export interface Envelope extends SessionName {
  /** Counts the packets of one direction of the session: 48 bits, so it never wraps. */
  index: number;
}

export const newNonce = () => randomBytes(8).readBigUInt64BE();

export const rolloversOf = (index: number) => Math.floor(index / SEQUENCE_SPAN);

export function writeHeader({ end, endNonce, relayNonce }: SessionName, index: number, ssrc: number): Buffer {
  const header = Buffer.from(TEMPLATE);
  header.writeUInt16BE(index % SEQUENCE_SPAN, AT.sequence);
  header.writeUInt32BE(ssrc, AT.ssrc);
  header.writeUInt32BE(end, AT.end);
  header.writeBigUInt64BE(endNonce, AT.endNonce);
  header.writeBigUInt64BE(relayNonce, AT.relayNonce);
  header.writeUInt32BE(rolloversOf(index), AT.rollovers);
  return header;
}

/** What a packet claims to be, before it is authenticated; `undefined` if it is none of ours. */
export function readEnvelope(packet: Buffer): Envelope | undefined {
  if (packet.length < HEADER_OCTETS || packet.length > MAX_PACKET_OCTETS) return undefined;
  for (const at of FIXED_OCTETS) if (packet[at] !== TEMPLATE[at]) return undefined;
  return {
    end: packet.readUInt32BE(AT.end),
    endNonce: packet.readBigUInt64BE(AT.endNonce),
    relayNonce: packet.readBigUInt64BE(AT.relayNonce),
    index: packet.readUInt32BE(AT.rollovers) * SEQUENCE_SPAN + packet.readUInt16BE(AT.sequence),
  };
}
