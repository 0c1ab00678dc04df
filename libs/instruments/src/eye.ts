/** Draws an eye from any four-level signal. It needs no sync word, so it shows one that is too poor to decode. */
import { ChannelFilter, phaseSteps } from '@talkpath/dsp';
import { waveformOf } from '@talkpath/nxdn-core';
import { C4FM } from '@talkpath/p25-core';
import { CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import type { Eye, Waveform } from './jobs';
import { bestFit, type Fit, share } from './symbol-fit';

const COLUMNS = 32;
const ROWS = 128;
const TOP_LEVEL = 6;
/** Timing and levels are found afresh in each stretch. It is short enough to lie within an inbound burst. */
const STRETCH_SYMBOLS = 64;
/** What the receive filter reads on either side of it. */
const MARGIN_SYMBOLS = 8;
const PIECE_SYMBOLS = 4;
/** The mean of the squared power over the square of the mean power is 1 for a carrier and 2 for noise. */
const MOST_KURTOSIS = 1.5;
/** Audio has no envelope to go by. Noise alone lies about 0.55 levels from the nearest. */
const MOST_AUDIO_ERROR = 0.4;

/** A filter as narrow as the channel would itself take 2% off the peak deviation. */
const SHAPES = {
  nxdn4800: { fsk: waveformOf(4800), bandwidthHz: 7_500 },
  nxdn9600: { fsk: waveformOf(9600), bandwidthHz: 15_000 },
  p25: { fsk: C4FM, bandwidthHz: 15_000 },
};

function isCarrier(iq: Float32Array, pieceSamples: number): boolean {
  const count = iq.length / 2;
  const pieces = new Float64Array(count / pieceSamples);
  let [power, squared] = [0, 0];
  for (let at = 0; at < count; at++) {
    const now = iq[2 * at] ** 2 + iq[2 * at + 1] ** 2;
    pieces[Math.floor(at / pieceSamples)] += now;
    power += now;
    squared += now * now;
  }
  // A weak piece is the start or the end of a transmission.
  const steady = Math.min(...pieces) * pieces.length > power / 3;
  return steady && squared * count < MOST_KURTOSIS * power * power;
}

/** Adds a stretch to the picture, on which `unit` is one level. */
function draw(counts: Uint32Array, filtered: Float32Array, { phase, offset }: Fit, unit: number): void {
  for (let at = 0; at < filtered.length; at++) {
    const row = Math.floor((ROWS * (TOP_LEVEL - (filtered[at] - offset) / unit)) / (2 * TOP_LEVEL));
    if (row >= 0 && row < ROWS) counts[row * COLUMNS + ((at - phase + COLUMNS) % COLUMNS)]++;
  }
}

/** Of the stretches that hold a carrier; `undefined` if none does. */
export function eyeOf(samples: Float32Array, kind: 'iq' | 'audio', waveform: Waveform): Eye | undefined {
  const { fsk, bandwidthHz } = SHAPES[waveform];
  const samplesPerSymbol = CHANNEL_SAMPLE_RATE / fsk.spec.symbolRate;
  const iq =
    kind === 'iq'
      ? new ChannelFilter({
          sampleRate: CHANNEL_SAMPLE_RATE,
          bandwidthHz,
          transitionHz: bandwidthHz / 5,
        }).push(samples)
      : undefined;
  const frequency = iq ? phaseSteps(iq, CHANNEL_SAMPLE_RATE / (2 * Math.PI)) : samples;
  const source = { read: (from: number, to: number) => frequency.subarray(from, to) };
  const filter = fsk.receiveFilter(samplesPerSymbol, iq ? 1 / samplesPerSymbol : 0, 0);
  const [length, margin, step] = [STRETCH_SYMBOLS, MARGIN_SYMBOLS, PIECE_SYMBOLS].map(
    (symbols) => symbols * samplesPerSymbol,
  );

  const found: (Fit & { peak: number; filtered: Float32Array })[] = [];
  for (let from = margin; from + length + margin < frequency.length;) {
    if (iq && !isCarrier(iq.subarray(2 * (from - margin), 2 * (from + length + margin)), step)) {
      from += step;
      continue;
    }
    const filtered = new Float32Array(STRETCH_SYMBOLS * COLUMNS);
    const fit = bestFit(filter.sample(source, from, samplesPerSymbol / COLUMNS, filtered), COLUMNS);
    if (fit && (iq || fit.error < MOST_AUDIO_ERROR * fit.gain)) {
      const raw = frequency.slice(from, from + length).sort();
      found.push({ ...fit, filtered, peak: (share(raw, 0.99) - share(raw, 0.01)) / 2 });
    }
    from += length;
  }
  if (found.length === 0) return undefined;

  // Only a test pattern goes on for long with fewer than four levels, and those are the outer ones.
  const whole = found.filter((stretch) => stretch.whole);
  const stretches = whole.length > found.length / 5 ? whole : found;
  const counts = new Uint32Array(ROWS * COLUMNS);
  for (const stretch of stretches)
    draw(counts, stretch.filtered, stretch, iq ? fsk.spec.levelHz : stretch.gain);
  const median = (of: (stretch: (typeof stretches)[number]) => number) =>
    share(Float32Array.from(stretches, of).sort(), 0.5);
  const most = Math.max(1, ...counts);
  return {
    density: Uint8Array.from(counts, (count) => Math.ceil((255 * count) / most)),
    columns: COLUMNS,
    topLevel: TOP_LEVEL,
    fskError: median(({ error, gain }) => error / (3 * gain)),
    ...(iq && {
      symbolDeviationHz: Math.round(median(({ gain }) => 3 * gain)),
      peakDeviationHz: Math.round(median(({ peak }) => peak)),
      offsetHz: Math.round(median(({ offset }) => offset)),
    }),
  };
}
