import type { Writable } from 'node:stream';
import { status } from '@grpc/grpc-js';
import { ApiError } from './api-error';

/** About 20 s of one group's speech, or 13 s of constant changes, beyond what the connection itself holds. */
const MAX_BACKLOG_MESSAGES = 256;

/** The sending side of a client's stream. Sending never waits: a reader that falls too far behind is cut off. */
export class ClientStream<Response> {
  private backlog: Response[] = [];
  private undoSteps: (() => void)[] | undefined = [];

  constructor(private readonly call: Writable) {
    for (const event of ['cancelled', 'close']) call.on(event, () => this.finish());
    call.on('drain', () => {
      while (this.backlog.length > 0 && !call.writableNeedDrain) call.write(this.backlog.shift());
    });
  }

  get open(): boolean {
    return this.undoSteps !== undefined;
  }

  /** Runs once, however the stream ends, and never from inside `send` or `close`. */
  onClose(undo: () => void): void {
    if (this.undoSteps) this.undoSteps.push(undo);
    else queueMicrotask(undo);
  }

  send(message: Response): void {
    if (!this.open) return;
    if (this.backlog.length >= MAX_BACKLOG_MESSAGES)
      return this.close(new ApiError(status.RESOURCE_EXHAUSTED, 'the reader fell too far behind'));
    if (this.backlog.length > 0 || this.call.writableNeedDrain) this.backlog.push(message);
    else this.call.write(message);
  }

  /** With no error, the status is OK. */
  close(error?: ApiError): void {
    if (!this.open) return;
    this.finish();
    // This is how grpc-js is told which status to end with.
    if (error) this.call.emit('error', error);
    else this.call.end();
  }

  private finish(): void {
    for (const undo of this.undoSteps ?? []) queueMicrotask(undo);
    this.undoSteps = undefined;
    this.backlog = [];
  }
}
