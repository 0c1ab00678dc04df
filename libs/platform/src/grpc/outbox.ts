import type { Writable } from 'node:stream';

const MAX_BACKLOG_MESSAGES = 4_096;

/**
 * Holds what a stream is not ready for. Left in the stream's own buffer it could not be discarded, and
 * grpc-js sends a closing status only after everything in that buffer.
 */
export class Outbox<Message> {
  private backlog: Message[] = [];

  constructor(
    private readonly stream: Writable,
    private readonly maxBacklogMessages = MAX_BACKLOG_MESSAGES,
  ) {
    stream.on('drain', () => {
      while (this.backlog.length > 0 && !stream.writableNeedDrain) stream.write(this.backlog.shift());
    });
  }

  /** False if the reader is too far behind to take it. */
  offer(message: Message): boolean {
    if (this.backlog.length >= this.maxBacklogMessages) return false;
    if (this.backlog.length > 0 || this.stream.writableNeedDrain) this.backlog.push(message);
    else this.stream.write(message);
    return true;
  }

  discard(): void {
    this.backlog = [];
  }
}
