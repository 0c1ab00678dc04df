import { rootRaisedCosine, sinc, Waveform } from '@talkpath/dsp';
import type { BitRate } from '../frames/frame';

/** The deviation of symbol +1 (TS 1-A §3.3). */
export const LEVEL_HZ: Record<BitRate, number> = { 4800: 350, 9600: 800 };

const ROLL_OFF = 0.2;
const edge = (1 + ROLL_OFF) / 2;

const waveform = (bitRate: BitRate, channelWidthHz: number) =>
  new Waveform({
    symbolRate: bitRate / 2,
    levelHz: LEVEL_HZ[bitRate],
    channelWidthHz,
    // H(f) P(f) of TS 1-A §3.4, and H(f) D(f) of §3.5.
    transmit: { magnitude: (f) => rootRaisedCosine(f, ROLL_OFF) * sinc(f), edge },
    receive: { magnitude: (f) => rootRaisedCosine(f, ROLL_OFF) / sinc(f), edge },
  });

const WAVEFORMS: Record<BitRate, Waveform> = { 4800: waveform(4800, 4400), 9600: waveform(9600, 8400) };

/** The same at both rates. */
export const { phasePulse } = WAVEFORMS[4800];

export function waveformOf(bitRate: BitRate): Waveform {
  if (!(bitRate in WAVEFORMS)) throw new RangeError(`NXDN runs at 4800 or 9600 bps, not ${bitRate}`);
  return WAVEFORMS[bitRate];
}
