/** What the telephone hears from the trunk itself, and the tones of a keypad (ITU-T Q.23). */
import { FRAME_MS, FRAME_SAMPLES, SAMPLE_RATE } from '@talkpath/vocoder';

/** About -13 dBm0 for each frequency. */
const AMPLITUDE = 5_000;
const ROWS_HZ = [697, 770, 852, 941];
const COLUMNS_HZ = [1209, 1336, 1477, 1633];
const KEYPAD = '123A456B789C*0#D';

/** Of a frame's power, at least this much is in a key's two tones. */
const PURITY = 0.75;
/** 8 dB. */
const MOST_TWIST = 6.3;
/** About -40 dBm0. */
const LEAST_POWER = 25_000;

export const SILENCE = new Int16Array(FRAME_SAMPLES);

export interface Tone {
  hz: number[];
  onMs: number;
  offMs: number;
}

export const TONES = {
  dial: { hz: [350, 440], onMs: 1_000, offMs: 0 },
  ringing: { hz: [440, 480], onMs: 2_000, offMs: 4_000 },
  busy: { hz: [480, 620], onMs: 500, offMs: 500 },
} satisfies Record<string, Tone>;

export function keyTone(key: string): Tone {
  const at = KEYPAD.indexOf(key);
  return { hz: [ROWS_HZ[at >> 2], COLUMNS_HZ[at & 3]], onMs: 1_000, offMs: 0 };
}

/** The tone's frame with this number, from 0. */
export function frameOf({ hz, onMs, offMs }: Tone, frame: number): Int16Array {
  if ((frame * FRAME_MS) % (onMs + offMs) >= onMs) return SILENCE;
  return SILENCE.map((_, at) => {
    const radiansPerHz = (2 * Math.PI * (frame * FRAME_SAMPLES + at)) / SAMPLE_RATE;
    return hz.reduce((sum, each) => sum + AMPLITUDE * Math.sin(each * radiansPerHz), 0);
  });
}

export const powerOf = (samples: Int16Array) =>
  samples.reduce((sum, sample) => sum + sample * sample, 0) / samples.length;

/** By Goertzel's method. */
function powerAt(samples: Int16Array, hz: number): number {
  const gain = 2 * Math.cos((2 * Math.PI * hz) / SAMPLE_RATE);
  let [last, before] = [0, 0];
  for (const sample of samples) {
    const next = sample + gain * last - before;
    before = last;
    last = next;
  }
  return (2 * (last * last + before * before - gain * last * before)) / samples.length ** 2;
}

function keyIn(samples: Int16Array): string | undefined {
  const total = powerOf(samples);
  if (total < LEAST_POWER) return undefined;
  const [row, column] = [ROWS_HZ, COLUMNS_HZ].map((frequencies) => {
    const powers = frequencies.map((hz) => powerAt(samples, hz));
    const power = Math.max(...powers);
    return { power, at: powers.indexOf(power) };
  });
  const balanced = row.power < MOST_TWIST * column.power && column.power < MOST_TWIST * row.power;
  return balanced && row.power + column.power > PURITY * total ? KEYPAD[4 * row.at + column.at] : undefined;
}

/** Finds keys in sound. It takes two frames running to press one, or to let it go. */
export class KeyDetector {
  /** The key that is down. */
  key: string | undefined;
  private last: string | undefined;

  /** Returns a key that has just been pressed. */
  hear(samples: Int16Array): string | undefined {
    const [heard, before] = [keyIn(samples), this.key];
    if (heard === this.last) this.key = heard;
    this.last = heard;
    return this.key === before ? undefined : this.key;
  }
}
