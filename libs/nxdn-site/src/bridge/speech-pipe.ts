import type { Emit, SpeechCodec, Transcoded } from '../effects';

/** A vocoder takes only so much at once. */
const BATCH_FRAMES = 10;
const ANSWER_MS = 2_000;

/** One transmission's vocoder frames, on their way through the vocoders if the two sides differ in codec. */
export class SpeechPipe {
  /** What has come through. */
  readonly frames: Uint8Array[] = [];
  /** Why nothing more will. */
  problem: string | undefined;
  private unanswered = 0;
  private answered = false;
  private ended = false;
  private dueMs = Infinity;

  /** With no `to`, frames pass unchanged. */
  constructor(
    private readonly stream: string,
    private readonly to: SpeechCodec | undefined,
    private readonly emit: Emit,
  ) {
    if (to) this.ask(to, []);
  }

  /** There is a vocoder, or none is needed. */
  get open(): boolean {
    return this.to === undefined || this.answered;
  }

  /** All of it has come through. */
  get complete(): boolean {
    return this.ended && this.unanswered === 0;
  }

  push(frames: Uint8Array[]): void {
    if (!this.to) return void this.frames.push(...frames);
    for (let at = 0; at < frames.length; at += BATCH_FRAMES)
      this.ask(this.to, frames.slice(at, at + BATCH_FRAMES));
  }

  /** Gives the vocoders back. Safe to repeat. */
  end(): void {
    if (this.ended) return;
    this.ended = true;
    if (this.to) this.ask(this.to, []);
  }

  answer(answer: Transcoded): void {
    if (answer.stream !== this.stream) return;
    this.unanswered--;
    this.dueMs = Infinity;
    if ('problem' in answer) return void (this.problem ??= answer.problem);
    this.answered = true;
    this.frames.push(...answer.frames);
  }

  tick(nowMs: number): void {
    if (this.unanswered > 0) this.dueMs = Math.min(this.dueMs, nowMs + ANSWER_MS);
    if (nowMs >= this.dueMs) this.problem ??= 'the vocoder did not answer';
  }

  private ask(to: SpeechCodec, frames: Uint8Array[]): void {
    this.unanswered++;
    this.emit({ type: 'transcode', stream: this.stream, to, frames, last: this.ended });
  }
}
