import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import type { Transcoded, TranscodeRequest } from '@talkpath/nxdn-site';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { type Decoder, type Encoder, silenceFrames, VocoderError, type VocoderPool } from '@talkpath/vocoder';
import { ModemThread } from '../modem/modem-thread';
import type { GatewayServiceOptions } from '../options';

/** A stream whose end was lost, as when the site takes a new plan, gives its vocoders back after this long. */
const IDLE_MS = 10_000;

interface Stream {
  /** Requests are served in order. */
  served: Promise<void>;
  idle: NodeJS.Timeout;
  decoder?: Decoder;
  encoder?: Encoder;
  problem?: string;
}

/** Takes speech between a P25 channel and a half-rate call through the vocoder pool, off the modem's thread. */
@Injectable()
export class Transcoder implements OnModuleInit, OnModuleDestroy {
  private readonly streams = new Map<string, Stream>();

  constructor(
    @Inject(OPTIONS) private readonly options: GatewayServiceOptions,
    @Inject(ModemThread) private readonly modem: ModemThread,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.modem.effects.subscribe((effect) => {
      if (effect.type === 'transcode') this.take(effect);
      if (effect.type !== 'not-bridged') return;
      const { channel, unit, reason } = effect;
      this.logger.warn({ channel, unit, reason }, 'A transmission did not cross between P25 and NXDN');
    });
  }

  onModuleDestroy(): void {
    for (const name of this.streams.keys()) this.close(name);
  }

  private take(request: TranscodeRequest): void {
    const { stream: name, last } = request;
    const stream = this.streams.get(name) ?? {
      served: Promise.resolve(),
      idle: setTimeout(() => this.close(name), IDLE_MS),
    };
    this.streams.set(name, stream);
    stream.idle.refresh();
    stream.served = stream.served.then(async () => {
      const answer = await this.serve(stream, request);
      if (last) this.close(name);
      this.modem.post({ type: 'transcoded', answer });
    });
  }

  private async serve(stream: Stream, { stream: name, to, frames }: TranscodeRequest): Promise<Transcoded> {
    if (stream.problem !== undefined) return { stream: name, problem: stream.problem };
    try {
      const decoder = (stream.decoder ??= this.pool.decoder(to === 'full-rate' ? 'half-rate' : 'full-rate'));
      const encoder = (stream.encoder ??= this.pool.encoder(to));
      const convert = (frame: Uint8Array) =>
        decoder
          .decode(frame)
          .then((samples) => encoder.encode(samples))
          .catch((error: unknown) => {
            if (error instanceof VocoderError && error.kind === 'failed') return silenceFrames(to, 1)[0];
            throw error;
          });
      return { stream: name, frames: await Promise.all(frames.map(convert)) };
    } catch (error) {
      return { stream: name, problem: (stream.problem = (error as Error).message) };
    }
  }

  private get pool(): VocoderPool {
    const { vocoder } = this.options;
    if (!vocoder?.status().devices.length) throw new Error('this gateway has no vocoder (TALKPATH_VOCODERS)');
    return vocoder;
  }

  private close(name: string): void {
    const stream = this.streams.get(name);
    if (!stream) return;
    this.streams.delete(name);
    clearTimeout(stream.idle);
    stream.problem ??= 'its vocoders were given back';
    stream.decoder?.close();
    stream.encoder?.close();
  }
}
