/** Between the API's PCM and vocoder frames. */
import { status } from '@grpc/grpc-js';
import { api } from '@talkpath/proto';
import {
  type Encoder,
  FRAME_SAMPLES,
  silenceFrames,
  VocoderError,
  type VocoderPool,
  type VoiceCodec,
} from '@talkpath/vocoder';
import { ApiError } from '../api/api-error';

export const PCM_FRAME_OCTETS = 2 * FRAME_SAMPLES;
/** Well inside what the pool lets wait. */
const FRAMES_AT_ONCE = 20;

export const hasVocoder = (pool: VocoderPool | undefined): pool is VocoderPool =>
  pool !== undefined && pool.status().devices.length > 0;

/** The pool, if the format needs it. */
export function vocoderFor(format: api.AudioFormat, pool: VocoderPool | undefined): VocoderPool | undefined {
  if (format === api.AudioFormat.UNSPECIFIED || format === api.AudioFormat.VOCODER) return undefined;
  if (format !== api.AudioFormat.PCM) throw ApiError.invalid('format is one that is unknown');
  if (hasVocoder(pool)) return pool;
  throw new ApiError(
    status.FAILED_PRECONDITION,
    'no vocoder is configured, so speech is carried only as vocoder frames',
  );
}

export function octetsOf(samples: Int16Array): Buffer {
  const octets = Buffer.alloc(2 * samples.length);
  samples.forEach((sample, at) => octets.writeInt16LE(sample, 2 * at));
  return octets;
}

const CODES: Partial<Record<VocoderError['kind'], status>> = {
  busy: status.RESOURCE_EXHAUSTED,
  unsupported: status.FAILED_PRECONDITION,
};

function encoderOf(pool: VocoderPool, [codec, ...others]: VoiceCodec[]): [VoiceCodec, Encoder] {
  try {
    return [codec, pool.encoder(codec)];
  } catch (error) {
    if (!(error instanceof VocoderError)) throw error;
    if (others.length > 0) return encoderOf(pool, others);
    throw new ApiError(CODES[error.kind] ?? status.UNAVAILABLE, error.message);
  }
}

/** Encodes one transmission, which comes in pieces of any length. */
export class PcmEncoder {
  /** Frames that it has taken and not yet given back. */
  waiting = 0;
  readonly codec: VoiceCodec;
  private readonly encoder: Encoder;
  private rest = Buffer.alloc(0);
  private work = Promise.resolve();
  private closed = false;

  /** It takes the first of `rates` that the pool can give. */
  constructor(
    pool: VocoderPool,
    rates: VoiceCodec[],
    private readonly onFrames: (frames: Uint8Array[]) => void,
  ) {
    [this.codec, this.encoder] = encoderOf(pool, rates);
  }

  write(pcm: Buffer): void {
    const octets = Buffer.concat([this.rest, pcm]);
    const count = Math.floor(octets.length / PCM_FRAME_OCTETS);
    this.rest = octets.subarray(count * PCM_FRAME_OCTETS);
    this.waiting += count;
    for (let first = 0; first < count; first += FRAMES_AT_ONCE) {
      const length = Math.min(FRAMES_AT_ONCE, count - first);
      this.work = this.work.then(() => this.encode(octets.subarray(first * PCM_FRAME_OCTETS), length));
    }
  }

  /** Resolves when all has been given back. */
  end(): Promise<void> {
    if (this.rest.length > 0) this.write(Buffer.alloc(PCM_FRAME_OCTETS - this.rest.length));
    return this.work;
  }

  close(): void {
    if (!this.closed) this.encoder.close();
    this.closed = true;
  }

  /** A frame that the vocoder loses becomes silence. */
  private async encode(octets: Buffer, length: number): Promise<void> {
    if (this.closed) return;
    const frames = await Promise.all(
      Array.from({ length }, (_, frame) => {
        const sampleAt = (_: unknown, at: number) => octets.readInt16LE(frame * PCM_FRAME_OCTETS + 2 * at);
        return this.encoder
          .encode(Int16Array.from({ length: FRAME_SAMPLES }, sampleAt))
          .catch(() => silenceFrames(this.codec, 1)[0]);
      }),
    );
    this.waiting -= length;
    if (!this.closed) this.onFrames(frames);
  }
}
