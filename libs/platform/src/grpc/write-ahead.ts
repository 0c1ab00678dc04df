import type { Writable } from 'node:stream';
import {
  ServerInterceptingCall,
  type ServerInterceptingCallInterface,
  type ServerInterceptor,
} from '@grpc/grpc-js';

/** Beyond these, the stream pushes back as it otherwise would. */
const MAX_UNWRITTEN_MESSAGES = 32;

/**
 * grpc-js hands HTTP/2 a stream's next message only when the last has been written, which is a turn of the event loop
 * later. A busy server would so serve each stream more slowly the more it had to say, and pay for a packet each time.
 */
class WriteAheadCall extends ServerInterceptingCall {
  private unwritten = 0;
  /** grpc-js's own field. Should it ever go, the first message of each turn would only have a packet to itself. */
  private readonly http2: Writable | undefined;

  constructor(call: ServerInterceptingCallInterface & { stream?: Writable }) {
    super(call);
    this.http2 = call.stream;
  }

  override sendMessage(message: unknown, onTaken: () => void): void {
    if (this.http2?.writableCorked === 0) {
      this.http2.cork();
      process.nextTick(() => this.http2?.uncork());
    }
    const ahead = ++this.unwritten <= MAX_UNWRITTEN_MESSAGES;
    super.sendMessage(message, () => {
      this.unwritten--;
      if (!ahead) onTaken();
    });
    if (ahead) onTaken();
  }
}

export const writeAhead: ServerInterceptor = ({ responseStream }, call) =>
  responseStream ? new WriteAheadCall(call) : new ServerInterceptingCall(call);
