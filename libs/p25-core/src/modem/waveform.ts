import { FskModulator, rootRaisedCosine, sinc, Waveform } from '@talkpath/dsp';
import { BIT_RATE } from '../frames/frame';

const ROLL_OFF = 0.2;
const BAND_EDGE = (1 + ROLL_OFF) / 2;
/** The receive filter fades out over this much above the band, in symbol rates. */
const FADE = 0.2;

export const SYMBOL_RATE = BIT_RATE / 2;
export const LEVEL_HZ = 600;

/**
 * C4FM: a raised cosine, shaped so that a receiver which integrates over each symbol sees no interference. Each
 * symbol thus turns the carrier by exactly 45° or 135°, as it does in CQPSK.
 */
export const C4FM = new Waveform({
  symbolRate: SYMBOL_RATE,
  levelHz: LEVEL_HZ,
  channelWidthHz: 8400,
  transmit: { magnitude: (f) => rootRaisedCosine(f, ROLL_OFF) ** 2 / sinc(f), edge: BAND_EDGE },
  receive: {
    magnitude: (f) => sinc(f) * Math.cos((Math.PI / 2) * Math.max(0, (f - BAND_EDGE) / FADE)) ** 2,
    edge: BAND_EDGE + FADE,
  },
});

/** A C4FM transmitter. */
export class Modulator extends FskModulator {
  constructor({ sampleRate }: { sampleRate: number }) {
    super(C4FM, sampleRate);
  }
}
