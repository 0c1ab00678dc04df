import type { Readable } from 'node:stream';
import { status } from '@grpc/grpc-js';
import { Inject, Injectable } from '@nestjs/common';
import type { Principal } from '@talkpath/access';
import { MAX_WAITING_FRAMES, type TalkOrder } from '@talkpath/console-site';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { api } from '@talkpath/proto';
import { ALL_GROUPS, NO_GROUP, unitId } from '@talkpath/trunking';
import { FRAME_OCTETS, splitFrames, type VoiceCodec } from '@talkpath/vocoder';
import { ApiError } from '../api/api-error';
import type { ClientStream } from '../api/client-stream';
import { partyIn } from '../api/fields';
import { ownUnit, requireGroup } from '../api/rights';
import { eventually } from '../desks/eventually';
import type { DispatchOptions } from '../options';
import { ConsoleHost } from '../zone/console-host';
import { Directory } from '../zone/directory';
import { PcmEncoder, vocoderFor } from './pcm';

/** A press that follows another at once waits for the other's last frames to go. */
const PREVIOUS_PRESS_MS = 2_000;

const STATES = {
  queued: api.TalkState.QUEUED,
  ringing: api.TalkState.RINGING,
  granted: api.TalkState.GRANTED,
};

const NOT_AT_FULL_RATE =
  'the call cannot be at full rate: the group, or one of its radios or sites, does not have it';

type Stream = ClientStream<api.TalkResponse>;

/** Takes a transmission's audio. */
interface Microphone {
  write(audio: Buffer): void;
  end(): void;
}

/** Serves Talk. */
@Injectable()
export class Talkers {
  constructor(
    @Inject(OPTIONS) private readonly options: DispatchOptions,
    @Inject(ConsoleHost) private readonly host: ConsoleHost,
    @Inject(Directory) private readonly directory: Directory,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  open(requests: Readable, principal: Principal, stream: Stream): void {
    const { unit = 0 } = principal;
    void eventually(() => !this.host.site.isTalking(unitId(unit)), PREVIOUS_PRESS_MS).then(() =>
      this.read(requests, principal, stream),
    );
  }

  private read(requests: Readable, principal: Principal, stream: Stream): void {
    let microphone: Microphone | undefined;
    requests.on('data', ({ start, audio }: api.TalkRequest) => {
      if (!stream.open) return;
      try {
        if (microphone && start) throw ApiError.invalid('only the first message may have start');
        microphone ??= this.press(start, principal, stream);
        microphone.write(audio);
      } catch (err) {
        if (!(err instanceof ApiError)) this.logger.error({ err }, 'A transmission failed');
        stream.close(
          err instanceof ApiError ? err : new ApiError(status.INTERNAL, 'it failed; see the log of dispatch'),
        );
      }
    });
    requests.on('end', () =>
      microphone ? microphone.end() : stream.close(ApiError.invalid('no start was sent')),
    );
  }

  private press(start: api.TalkStart | undefined, principal: Principal, stream: Stream): Microphone {
    if (!start) throw ApiError.invalid('the first message must have start');
    const { site } = this.host;
    const order = this.orderOf(start, principal);
    const pool = vocoderFor(start.format, this.options.vocoder);
    if (site.isTalking(order.unit))
      throw new ApiError(
        status.FAILED_PRECONDITION,
        `unit ${order.unit} is already talking; use a multi-select`,
      );
    const tooFast = () =>
      new ApiError(status.RESOURCE_EXHAUSTED, 'the audio is more than 60 s ahead of the air');
    const say = (frames: Uint8Array[]) => void (talk?.say(frames) || stream.close(tooFast()));
    const rates = this.ratesFor(order, start.fullRate, pool !== undefined);
    const encoder = pool && new PcmEncoder(pool, rates, say);
    const codec = encoder?.codec ?? rates[0];
    stream.onClose(() => encoder?.close());
    stream.onClose(site.attend(order.unit));

    let callId = '';
    const talk = site.talk(
      { ...order, codec },
      {
        progress: (state, granted = '') => stream.send({ state: STATES[state], callId: (callId = granted) }),
        ended(ending) {
          if (ending.type === 'refused' && ending.refusal === 'no-suitable-channel' && codec === 'full-rate')
            return stream.close(new ApiError(status.FAILED_PRECONDITION, NOT_AT_FULL_RATE, ending.refusal));
          if (ending.type === 'refused') return stream.close(ApiError.refused(ending.refusal));
          if (ending.type === 'lost') return stream.close(ApiError.lost(ending.reason));
          stream.send({ state: api.TalkState.DONE, callId });
          stream.close();
        },
      },
    );
    if (!talk) throw ApiError.refused('core-unreachable');
    stream.onClose(() => talk.abort());
    return {
      write(audio) {
        const size = encoder ? 2 : FRAME_OCTETS[codec];
        if (audio.length % size !== 0)
          throw ApiError.invalid(
            `audio must be whole ${encoder ? 'samples' : 'frames'} of ${size} octets, not ${audio.length} octets`,
          );
        if (!encoder) return say(splitFrames(audio, codec));
        encoder.write(audio);
        if (encoder.waiting > MAX_WAITING_FRAMES) throw tooFast();
      },
      end: () => void Promise.resolve(encoder?.end()).then(() => talk.finish()),
    };
  }

  /** The best first. PCM joins a full-rate call if a vocoder can, and otherwise replaces it with one at half rate. */
  private ratesFor(order: TalkOrder, fullRate: boolean, pcm: boolean): VoiceCodec[] {
    if (fullRate || (pcm && this.directory.registers.group(order.group)?.codec === 'full-rate'))
      return ['full-rate'];
    return pcm && this.host.site.codecOf(order) === 'full-rate' ? ['full-rate', 'half-rate'] : ['half-rate'];
  }

  private orderOf({ to, broadcast, emergency }: api.TalkStart, principal: Principal): TalkOrder {
    const { registers } = this.directory;
    const { unit: callee, group } = partyIn('start.to', to);
    if (group !== undefined) requireGroup(principal, registers, group);
    const unit = ownUnit(principal, registers);
    if (group !== undefined)
      return { kind: broadcast || group === ALL_GROUPS ? 'broadcast' : 'conference', unit, group, emergency };
    if (broadcast) throw ApiError.invalid('a broadcast goes to a group, not a unit');
    return { kind: 'individual', unit, group: NO_GROUP, callee, emergency };
  }
}
