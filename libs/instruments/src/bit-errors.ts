import {
  airBitsOf,
  type DecodedFrame,
  decodeFrame,
  Demodulator,
  EFR_SILENCE,
  EFR_TONE,
  EHR_SILENCE,
  EHR_TONE,
} from '@talkpath/nxdn-core';
import { Demodulator as P25Demodulator } from '@talkpath/p25-core';
import { CHANNEL_SAMPLE_RATE, type Reception } from '@talkpath/radio-port';
import { samplesIn } from './capture';
import type { BitCount, Errors, Waveform } from './jobs';

const KNOWN_VCHS = [EHR_TONE, EHR_SILENCE, ...EFR_TONE, ...EFR_SILENCE];
/** Other speech differs from a pattern in about half of its bits. */
const MOST_WRONG = 0.22;

function distance(known: Uint8Array, octets: Uint8Array, from: number): number {
  let bits = 0;
  known.forEach((octet, at) => {
    for (let wrong = octet ^ octets[from + at]; wrong !== 0; wrong &= wrong - 1) bits++;
  });
  return bits;
}

/** 18 octets hold two half-rate VCHs, or one full-rate, whose patterns P25 shares. */
function compare(totals: BitCount, half: Uint8Array): void {
  for (const length of [EHR_TONE.length, half.length]) {
    const candidates = KNOWN_VCHS.filter((known) => known.length === length);
    for (let from = 0; from < half.length; from += length) {
      const errors = Math.min(...candidates.map((known) => distance(known, half, from)));
      if (errors > MOST_WRONG * 8 * length) continue;
      totals.bits += 8 * length;
      totals.errors += errors;
    }
  }
}

interface Block {
  ok: boolean;
  codedBits: number;
  correctedBits: number;
}

/** A frame's coded blocks, and its speech in parts of 18 octets. */
function count(errors: Errors, blocks: Block[], speech: Uint8Array[]): void {
  errors.frames++;
  for (const { ok, codedBits, correctedBits } of blocks) {
    errors.failedBlocks += Number(!ok);
    errors.coded.bits += ok ? codedBits : 0;
    errors.coded.errors += ok ? correctedBits : 0;
  }
  for (const part of speech) compare(errors.pattern, part);
}

function countNxdn(errors: Errors, { frame, blocks }: DecodedFrame): void {
  count(
    errors,
    blocks.map((block) => ({ ...block, codedBits: airBitsOf(block.channel) })),
    frame.kind === 'voice' ? frame.halves.flatMap((half) => (half.kind === 'vch' ? [half.octets] : [])) : [],
  );
}

/** Adds what one more block of a receiver's signal holds. */
export type ErrorCounter = (reception: Reception, errors: Errors) => void;

export function errorCounter(waveform: Waveform, kind: Reception['kind']): ErrorCounter {
  const input = kind === 'audio' ? 'discriminator' : 'iq';
  const options = { input, sampleRate: CHANNEL_SAMPLE_RATE, polarity: 'normal' } as const;
  if (waveform === 'p25') {
    const demodulator = new P25Demodulator(options);
    return (reception, errors) => {
      for (const { frame, blocks } of demodulator.push(samplesIn(reception)))
        count(errors, blocks, 'voice' in frame ? frame.voice : []);
    };
  }
  const demodulator = new Demodulator({ ...options, bitRate: waveform === 'nxdn4800' ? 4800 : 9600 });
  return (reception, errors) => {
    const frames =
      reception.kind === 'frames'
        ? reception.frames.flatMap(({ octets }) => decodeFrame(octets) ?? [])
        : demodulator.push(samplesIn(reception));
    for (const frame of frames) countNxdn(errors, frame);
  };
}
