import type { ClientDuplexStream, ServiceError } from '@grpc/grpc-js';
import type { TalkState } from '@talkpath/live-view';
import { api } from '@talkpath/proto';
import { FRAME_MS, silenceFrames, type VoiceCodec } from '@talkpath/vocoder';
import { TALK_STATES } from './news';

const SILENCE_EVERY_MS = 80;
/** Keeps the silence ahead of the air, so that the transmission has no gaps. */
const SILENCE_LEAD_MS = 240;

/** One press of a console's talk button. With no vocoder it holds the floor with silence. */
export class Press {
  private granted = false;
  private sending = true;
  private filler: NodeJS.Timeout | undefined;

  constructor(
    private readonly stream: ClientDuplexStream<api.TalkRequest, api.TalkResponse>,
    start: Omit<api.TalkStart, 'format'>,
    private readonly vocoder: boolean,
    private readonly tell: (state: TalkState, reason?: string) => void,
  ) {
    stream.on('data', ({ state }: api.TalkResponse) => {
      const word = TALK_STATES[state];
      if (word) tell(word);
      if (word !== 'granted' || this.granted) return;
      this.granted = true;
      if (!vocoder && this.sending) this.fill(start.fullRate ? 'full-rate' : 'half-rate');
    });
    stream.on('error', ({ details }: ServiceError) => {
      if (this.sending || this.granted) tell('failed', details);
      this.stop();
    });
    stream.on('status', () => this.stop());
    const format = vocoder ? api.AudioFormat.PCM : api.AudioFormat.VOCODER;
    stream.write({ start: { ...start, format }, audio: Buffer.alloc(0) });
  }

  /** What is said before the grant is dropped, as on a radio. So is what the service is too slow to take. */
  say(pcm: Buffer): void {
    if (this.vocoder && this.granted && this.sending && !this.stream.writableNeedDrain)
      this.stream.write({ start: undefined, audio: pcm });
  }

  /** Before the grant, this withdraws the request. */
  release(): void {
    if (!this.sending) return;
    this.stop();
    if (this.granted) return void this.stream.end();
    this.stream.cancel();
    this.tell('done');
  }

  private fill(codec: VoiceCodec): void {
    const beganMs = performance.now();
    let sent = 0;
    const send = () => {
      const due = Math.floor((performance.now() - beganMs + SILENCE_LEAD_MS) / FRAME_MS);
      if (due <= sent) return;
      const audio = Buffer.concat(silenceFrames(codec, due - sent));
      this.stream.write({ start: undefined, audio });
      sent = due;
    };
    send();
    this.filler = setInterval(send, SILENCE_EVERY_MS);
  }

  private stop(): void {
    this.sending = false;
    clearInterval(this.filler);
  }
}
