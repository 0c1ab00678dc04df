import { FRAME_MS } from '@talkpath/vocoder';
import { powerOf } from './tones';

/** Shorter sounds are clicks. They are also what is kept, so that no word loses its start. */
const ATTACK_FRAMES = 3;
const KEPT_FRAMES = 5;
const ABOVE_NOISE_DB = 10;
/** A steady sound, such as a fan or a tone, is taken for noise after about ten seconds. */
const NOISE_RISE_DB_PER_S = 3;

/** Levels are in dB over one step of 16-bit sound, so that speech is near 65. */
const SETTINGS = {
  /** The radios cannot talk while the telephone does, so it must be speech, and let go soon. */
  group: { leastDb: 45, hangMs: 700, tracksNoise: true },
  /** Both may talk at once. The pauses only let a late stream catch up. */
  radio: { leastDb: 30, hangMs: 2_000, tracksNoise: false },
};

/** Decides when the telephone is talking, for it has no button. */
export class VoiceSwitch {
  private readonly settings;
  private noiseDb = 0;
  private loudFrames = 0;
  private hangMs = 0;
  private kept: Int16Array[] = [];

  constructor(to: keyof typeof SETTINGS) {
    this.settings = SETTINGS[to];
  }

  get open(): boolean {
    return this.hangMs > 0;
  }

  /** Returns the frames to transmit. */
  pass(samples: Int16Array): Int16Array[] {
    const { leastDb, hangMs, tracksNoise } = this.settings;
    const levelDb = 10 * Math.log10(1 + powerOf(samples));
    const leastNoiseDb = leastDb - ABOVE_NOISE_DB;
    const risenDb = this.noiseDb + (tracksNoise ? (NOISE_RISE_DB_PER_S * FRAME_MS) / 1_000 : 0);
    this.noiseDb = Math.max(leastNoiseDb, Math.min(levelDb, risenDb));
    this.loudFrames = levelDb > this.noiseDb + ABOVE_NOISE_DB ? this.loudFrames + 1 : 0;
    this.hangMs = this.loudFrames >= ATTACK_FRAMES ? hangMs : this.hangMs - FRAME_MS;
    this.kept = [...this.kept.slice(1 - KEPT_FRAMES), samples];
    return this.open ? this.kept.splice(0) : [];
  }

  /** In place of `pass`, while the telephone may not talk. */
  shut(): void {
    [this.hangMs, this.loudFrames, this.kept] = [0, 0, []];
  }
}
