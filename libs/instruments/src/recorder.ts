import { FRAME_TIMING, Modulator } from '@talkpath/nxdn-core';
import { type AirFrame, BLOCK_MS, BLOCK_SAMPLES, CHANNEL_SAMPLE_RATE } from '@talkpath/radio-port';
import { joined, samplesIn, type Signal } from './capture';
import type { Answer, RecordJob, Waveform } from './jobs';

const FULL_SCALE = 32_767;

/** Makes a signal again from the frames that a radio with its own modem hands over, as each comes. */
class Remodulator {
  private readonly modulator: Modulator;
  private readonly frameMs: number;
  private nowMs = 0;
  private freeAtMs = 0;

  constructor(waveform: Waveform) {
    const bitRate = waveform === 'nxdn9600' ? 9600 : 4800;
    this.modulator = new Modulator({ bitRate, sampleRate: CHANNEL_SAMPLE_RATE });
    this.frameMs = FRAME_TIMING[bitRate].frameMs;
  }

  block(frames: AirFrame[]): Float32Array {
    for (const { octets } of frames) {
      const startMs = Math.max(this.freeAtMs, this.nowMs + Modulator.LOOKAHEAD_MS);
      this.modulator.send(octets, startMs);
      this.freeAtMs = startMs + this.frameMs;
    }
    this.nowMs += BLOCK_MS;
    return this.modulator.renderIq(BLOCK_SAMPLES);
  }
}

/** Turns one of a channel's signals into 16-bit samples. */
export class Recorder {
  private readonly remodulator: Remodulator;
  private tracks: number | undefined;
  /** A receiver's level may be anything, so this is set by the strongest signal so far. It never rises. */
  private gain = Infinity;

  constructor(
    private readonly job: RecordJob,
    usual: Waveform,
  ) {
    this.remodulator = new Remodulator(usual);
  }

  push(blocks: Signal[][]): Answer {
    const { direction, receiver } = this.job;
    const signals = blocks.map((block) =>
      block.find(
        (signal) =>
          signal.direction === direction && (direction === 'outbound' || signal.receiver === receiver),
      ),
    );
    const tracks = (this.tracks ??= signals.some((signal) => signal?.kind === 'audio') ? 1 : 2);
    const samples = joined(signals.map((signal) => this.samplesOf(signal, tracks)));
    const peak = samples.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    if (peak * this.gain > 1) this.gain = 0.5 / peak;
    const pcm = new DataView(new ArrayBuffer(2 * samples.length));
    if (peak > 0)
      samples.forEach((value, at) => pcm.setInt16(2 * at, Math.round(value * this.gain * FULL_SCALE), true));
    return { type: 'samples', tracks, pcm: new Uint8Array(pcm.buffer) };
  }

  /** Silence stands in while the receiver gives nothing, so that times in the file stay true. */
  private samplesOf(signal: Signal | undefined, tracks: number): Float32Array {
    if (signal?.kind === 'frames') return this.remodulator.block(signal.frames);
    const samples = signal && samplesIn(signal);
    return samples?.length === tracks * BLOCK_SAMPLES ? samples : new Float32Array(tracks * BLOCK_SAMPLES);
  }
}
