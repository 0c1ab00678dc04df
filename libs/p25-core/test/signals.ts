/** Made-up P25 traffic, and a CQPSK transmitter, for the receiver's tests. */
import { DIBIT_LEVELS, impulseOf, type Random, rootRaisedCosine } from '@talkpath/dsp';
import { encodeFrame, type Frame, Modulator } from '../src';

export const SAMPLE_RATE = 48_000;
const LEAD_SYMBOLS = 48;

/** One of every data unit, `rounds` times over. */
export function traffic(rounds: number, random: Random): Frame[] {
  const octets = (length: number) => Uint8Array.from({ length }, () => random.int(256));
  const tsdu = (length: number) =>
    Array.from({ length }, (_, at) => octets(10).with(0, at === length - 1 ? 0x80 : 0));
  const speech = () => ({ voice: Array.from({ length: 9 }, () => octets(18)), lowSpeedData: octets(2) });
  const nac = random.int(0x1000);
  return Array.from({ length: rounds }, (_, round): Frame[] => [
    { nac, unit: 'HDU', block: octets(15) },
    { nac, unit: 'LDU1', block: octets(9), ...speech() },
    { nac, unit: 'LDU2', block: octets(12), ...speech() },
    { nac, unit: 'TDULC', block: octets(9) },
    { nac, unit: 'TDU' },
    { nac, unit: 'TSDU', blocks: tsdu(1 + (round % 3)) },
  ]).flat();
}

export const bitsOf = (frames: Frame[]) =>
  Uint8Array.from(frames.flatMap((frame) => [...encodeFrame(frame)]));

const lengthOf = (bits: Uint8Array, sampleRate: number) =>
  Math.ceil(((4 * bits.length + 2 * LEAD_SYMBOLS) * sampleRate) / 4800);

/** The first frame starts at 10 ms. */
export function c4fm(bits: Uint8Array, sampleRate = SAMPLE_RATE): Float32Array {
  const modulator = new Modulator({ sampleRate });
  modulator.send(bits, 10);
  return modulator.renderIq(lengthOf(bits, sampleRate));
}

/** The same phase changes as a linear signal. Simulcast sites use a wider roll-off than the standard's 0.2. */
export function cqpsk(bits: Uint8Array, rollOff: number): Float32Array {
  const pulse = impulseOf((f) => rootRaisedCosine(f, rollOff) ** 2, (1 + rollOff) / 2, 6);
  const iq = new Float32Array(2 * lengthOf(bits, SAMPLE_RATE));
  for (let k = 0, angle = 0; k <= 4 * bits.length; k++) {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    for (let offset = -60; offset <= 60; offset++) {
      const at = 2 * (10 * (LEAD_SYMBOLS + k) + offset);
      iq[at] += cos * pulse(offset / 10);
      iq[at + 1] += sin * pulse(offset / 10);
    }
    angle += (Math.PI / 4) * DIBIT_LEVELS[(bits[k >> 2] >> (6 - 2 * (k & 3))) & 3];
  }
  return iq;
}

/** A second site, heard `samples` later. */
export const withEcho = (iq: Float32Array, samples: number, gain: number) =>
  iq.map(
    (value, at) =>
      value + gain * (at % 2 ? (iq[at - 1 - 2 * samples] ?? 0) : -(iq[at + 1 - 2 * samples] ?? 0)),
  );

/** One pole, as de-emphasis is. What it takes away is what a blocking capacitor leaves. */
export function lowPassed(audio: Float32Array, timeConstantUs: number): Float32Array {
  const share = 1 - Math.exp(-1e6 / SAMPLE_RATE / timeConstantUs);
  let level = 0;
  return audio.map((value) => (level += share * (value - level)));
}
