/**
 * The contents of a frame, above channel coding. A block that is `undefined` failed its check, and is sent as a
 * block that fails it again.
 */
export type Frame = { nac: number } & (
  | VoiceUnit
  /** The 15 octets of a header, the 9 of a link control word, or the 10 of a packet's header. */
  | { unit: 'HDU' | 'TDULC' | 'PDU'; block: Uint8Array | undefined }
  | { unit: 'TDU' }
  /** One to three trunking blocks of 10 octets. */
  | { unit: 'TSDU'; blocks: (Uint8Array | undefined)[] }
);

export interface VoiceUnit {
  unit: 'LDU1' | 'LDU2';
  /** In LDU1 the 9 octets of a link control word, and in LDU2 the 12 of encryption sync. */
  block: Uint8Array | undefined;
  /** Nine frames of 20 ms, each 18 octets with its own FEC, as a full-rate VCH of NXDN has them. */
  voice: Uint8Array[];
  /** Two octets; zeros by default. */
  lowSpeedData?: Uint8Array;
}

export type DataUnit = Frame['unit'];

export const BIT_RATE = 9600;
export const VOICE_FRAMES = 9;

/** By the dibit that is sent after every 70 bits. They tell of the inbound channel; a radio sends the first. */
export const STATUSES = ['direct', 'busy', 'unknown', 'idle'] as const;
export type Status = (typeof STATUSES)[number];
