/**
 * A frame is 20 ms of speech as one VCH carries it (TS 1-A §7). At the two rates that the client sets, a chip's
 * channel bits are these same bits, with their FEC and interleaving, so its decoder sees the errors and conceals them.
 */
import {
  decodeEhr,
  EFR_SILENCE,
  EFR_TONE,
  EHR_SILENCE,
  encodeEhr,
  type VoiceHalf,
} from '@talkpath/nxdn-core';

export type VoiceCodec = 'half-rate' | 'full-rate';

export const SAMPLE_RATE = 8_000;
export const FRAME_MS = 20;
export const FRAME_SAMPLES = 160;
export const FRAME_OCTETS: Record<VoiceCodec, number> = { 'half-rate': 9, 'full-rate': 18 };

const HALF_OCTETS = 18;

export function checkFrame(frame: Uint8Array, codec: VoiceCodec): void {
  if (frame.length !== FRAME_OCTETS[codec])
    throw new RangeError(`A ${codec} frame has ${FRAME_OCTETS[codec]} octets, not ${frame.length}`);
}

/** Cuts frames that are laid end to end. */
export function splitFrames(octets: Uint8Array, codec: VoiceCodec): Uint8Array[] {
  const size = FRAME_OCTETS[codec];
  if (octets.length % size !== 0)
    throw new RangeError(`${octets.length} octets are not a whole number of ${codec} frames of ${size}`);
  return Array.from({ length: octets.length / size }, (_, at) => octets.subarray(at * size, (at + 1) * size));
}

/** The speech in a frame from the air. A half that holds signalling has none. */
export const speechOf = (halves: readonly VoiceHalf[], codec: VoiceCodec): Uint8Array[] =>
  halves.flatMap((half) => (half.kind === 'vch' ? splitFrames(half.octets, codec) : []));

/** Fills one frame for the air: four half-rate frames, or two full-rate. Silence makes up the number. */
export function halvesOf(frames: readonly Uint8Array[], codec: VoiceCodec): [VoiceHalf, VoiceHalf] {
  const room = (2 * HALF_OCTETS) / FRAME_OCTETS[codec];
  if (frames.length > room)
    throw new RangeError(`The air takes ${room} ${codec} frames at a time, not ${frames.length}`);
  const octets = new Uint8Array(2 * HALF_OCTETS);
  silenceFrames(codec, room).forEach((silence, at) => {
    const frame = frames.at(at) ?? silence;
    checkFrame(frame, codec);
    octets.set(frame, at * frame.length);
  });
  return [
    { kind: 'vch', octets: octets.slice(0, HALF_OCTETS) },
    { kind: 'vch', octets: octets.slice(HALF_OCTETS) },
  ];
}

const cycle = (pattern: readonly Uint8Array[], count: number) =>
  Array.from({ length: count }, (_, at) => pattern[at % pattern.length].slice());

export const silenceFrames = (codec: VoiceCodec, count: number): Uint8Array[] =>
  cycle(codec === 'half-rate' ? [EHR_SILENCE] : EFR_SILENCE, count);

export interface Tone {
  /** From 156 to 3812, in steps of 31.25. */
  hz?: number;
  /** From -87 to +3. */
  levelDbm0?: number;
}

const TONE_STEP_HZ = 31.25;
const LEVEL_STEP_DB = 0.711;
const FULL_SCALE_DBM0 = 3.17;

/**
 * A steady tone, made with no vocoder. The defaults give the test pattern of TS 1-A §7.2.1. Full rate has no tone
 * frames, so there it is always the test pattern of §7.2.2.
 */
export function toneFrames(
  codec: VoiceCodec,
  count: number,
  { hz = 1031.25, levelDbm0 = -21.7 }: Tone = {},
): Uint8Array[] {
  if (codec === 'full-rate') return cycle(EFR_TONE, count);
  const index = Math.round(hz / TONE_STEP_HZ);
  if (!(index >= 5 && index <= 122)) throw new RangeError(`A tone is from 156 to 3812 Hz, not ${hz}`);
  return cycle([toneFrame(index, levelDbm0)], count);
}

/** In the order of their tones' indexes. */
const KEYS = '0123456789ABCD*#';
const FIRST_KEY_INDEX = 128;
const KEY_LEVEL_DBM0 = -10;

/** 20 ms of a key's two tones, at half rate. */
export const keyFrame = (key: string): Uint8Array =>
  toneFrame(FIRST_KEY_INDEX + KEYS.indexOf(key), KEY_LEVEL_DBM0);

/** The key that a half-rate frame sounds, if it does. */
export function keyOfFrame(frame: Uint8Array): string | undefined {
  const { octets: bits } = decodeEhr(frame);
  const index = ((bits[1] & 0x0f) << 4) | (bits[2] >> 4);
  return bits[0] >= 0xfc && index >= FIRST_KEY_INDEX ? KEYS.at(index - FIRST_KEY_INDEX) : undefined;
}

function toneFrame(index: number, levelDbm0: number): Uint8Array {
  const level = 127 + Math.round((levelDbm0 - FULL_SCALE_DBM0) / LEVEL_STEP_DB);
  if (!(level >= 0 && level <= 127)) throw new RangeError(`A tone is from -87 to +3 dBm0, not ${levelDbm0}`);
  // Six ones, the level's top six bits, the index four times, and the level's last bit.
  const bits = new Uint8Array(7).fill((index << 4) | (index >> 4), 2, 5);
  bits[0] = 0xfc | (level >> 5);
  bits[1] = ((level >> 1) << 4) | (index >> 4);
  bits[5] = (index << 4) | ((level & 1) << 3);
  return encodeEhr(bits);
}
