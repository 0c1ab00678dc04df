import {
  type Decoder,
  type Encoder,
  VocoderError,
  type VocoderPool,
  type VoiceCodec,
} from '@talkpath/vocoder';

export type Vocoders = Pick<VocoderPool, 'encoder' | 'decoder'>;

/** The encoder and the decoder that a line holds for as long as its call lasts. */
export class Coders {
  private constructor(
    readonly codec: VoiceCodec,
    readonly encoder: Encoder,
    readonly decoder: Decoder,
  ) {}

  /** At the first of `rates` that can be had. Otherwise, why none can. */
  static take(pool: Vocoders | undefined, [codec, ...others]: VoiceCodec[]): Coders | VocoderError {
    if (!pool) return new VocoderError('none', 'No vocoder is configured');
    let encoder: Encoder | undefined;
    try {
      encoder = pool.encoder(codec);
      return new Coders(codec, encoder, pool.decoder(codec));
    } catch (error) {
      encoder?.close();
      if (!(error instanceof VocoderError)) throw error;
      return others.length > 0 ? Coders.take(pool, others) : error;
    }
  }

  close(): void {
    this.encoder.close();
    this.decoder.close();
  }
}

/** Two seconds. Past it the oldest go, since speech that late is of no use. */
const MAX_FRAMES = 100;

/** Frames in their order, whether or not they had to wait for the vocoder. */
export class FrameQueue<Frame> {
  readonly ready: Frame[] = [];
  private pending = 0;
  private work = Promise.resolve();

  get empty(): boolean {
    return this.pending === 0 && this.ready.length === 0;
  }

  /** A promise must not be one that rejects. */
  push(frame: Frame | Promise<Frame>): void {
    this.pending++;
    this.work = this.work.then(async () => {
      if (this.ready.push(await frame) > MAX_FRAMES) this.ready.shift();
      this.pending--;
    });
  }
}
