import type { RecordingReader } from '@talkpath/recordings';
import { counted } from '../counted';
import type { Entry } from './entry';
import type { Reception } from './json-line';

/** Counts what a recording held, for the closing lines. */
export class Summary {
  frames = 0;
  private samples = 0;
  private silent = true;
  private damaged = 0;
  private inverted = 0;
  private offsetSumHz = 0;
  private readonly signals = new Set<string>();
  private readonly messages = new Map<string, number>();

  constructor(private readonly recording: Pick<RecordingReader, 'name' | 'format'>) {}

  get seconds(): number {
    const { sampleRate, channels } = this.recording.format;
    return this.samples / channels / sampleRate;
  }

  addSamples(samples: Float32Array): void {
    this.samples += samples.length;
    this.silent &&= samples.every((sample) => sample === samples[0]);
  }

  addFrame({ blocks, inverted, offsetHz }: Reception, { signal, messages }: Entry): void {
    this.frames++;
    if (!blocks.every((block) => block.ok)) this.damaged++;
    if (inverted) this.inverted++;
    this.offsetSumHz += offsetHz;
    this.signals.add(signal);
    for (const { type } of messages) this.messages.set(type, (this.messages.get(type) ?? 0) + 1);
  }

  describe(hiddenRepeats: number): string {
    const signal = [[...this.signals].join(' and ')];
    if (2 * this.inverted > this.frames) signal.push('inverted');
    if (this.recording.format.channels === 2)
      signal.push(`${Math.round(this.offsetSumHz / this.frames)} Hz off centre`);
    const types = [...this.messages].sort((a, b) => b[1] - a[1]).map(([type, count]) => `${count} ${type}`);
    return [
      `${this.input()}: ${signal.join(', ')}\n`,
      `${counted(this.frames, 'frame')}: ${this.frames - this.damaged} good, ${this.damaged} with a failed CRC\n`,
      `Messages: ${types.join(', ') || 'none'}\n`,
      hiddenRepeats > 0
        ? `${counted(hiddenRepeats, 'repeated line')} not shown; --all shows every frame\n`
        : '',
    ].join('');
  }

  explainNothing(): string {
    const start = `no NXDN or P25 frames in ${this.recording.name} (${this.input()})`;
    if (this.silent) return `${start}: it is silent`;
    const advice =
      this.recording.format.channels === 1
        ? 'that the audio comes straight from an FM discriminator'
        : 'that its two channels are I and Q (mix stereo audio down to mono), and try --offset';
    return `${start}. It may hold noise or another protocol, such as DMR. If it is NXDN or P25 Phase 1, check the sample rate and ${advice}.`;
  }

  private input(): string {
    const { sampleRate, channels } = this.recording.format;
    return `${this.seconds.toFixed(1)} s of ${channels === 2 ? 'IQ' : 'discriminator audio'} at ${sampleRate} Hz`;
  }
}
