import { MessageReader } from '@talkpath/nxdn-core';
import { type MediaFrame, vocoderFramesOf } from '@talkpath/nxdn-site';
import type { CallId, CallLeg, UnitId } from '@talkpath/trunking';
import type { Line } from '../lines';

/** A transmission whose frames have stopped for this long is over. */
const DRY_MS = 1_000;
const REMEMBERED_TRANSMISSIONS = 1_000;

/** The next part of a transmission. */
export interface Speech {
  leg: CallLeg;
  talker: UnitId;
  /** 20 ms each. None at the `end`. */
  frames: Uint8Array[];
  ciphered: boolean;
  end: boolean;
}

interface Stream {
  key: string;
  line: Line;
  talker: UnitId;
  sequence: number;
  reader: MessageReader;
  ciphered: boolean;
  heardAtMs: number;
}

/** Turns the frames that come by every relay into one transmission at a time for each call. */
export class Hearing {
  private readonly streams = new Map<CallId, Stream>();
  /** How far each one that is over had come, so that stragglers do not restart it. */
  private readonly heardTo = new Map<string, number>();

  constructor(private readonly emit: (speech: Speech) => void) {}

  push(
    line: Line,
    { callId, talker, transmission, sequence, last, content }: MediaFrame,
    nowMs: number,
  ): void {
    const key = `${callId} ${talker} ${transmission}`;
    if (content.type !== 'voice' || (line.holder ?? talker) !== talker) return;
    let stream = this.streams.get(callId);
    if (sequence <= (stream?.key === key ? stream.sequence : (this.heardTo.get(key) ?? -1))) return;
    if (stream?.key !== key) {
      this.end(callId);
      stream = {
        key,
        line,
        talker,
        sequence,
        reader: new MessageReader(),
        ciphered: false,
        heardAtMs: nowMs,
      };
      this.streams.set(callId, stream);
    }
    if (sequence > stream.sequence + 1) stream.reader.interrupt();
    stream.sequence = last ? Infinity : sequence;
    stream.heardAtMs = nowMs;

    const { messages } = stream.reader.read({
      ...content,
      kind: 'voice',
      rfChannel: 'RTCH',
      direction: 'inbound',
    });
    for (const message of messages) {
      if (message.type === 'VCALL') stream.ciphered = message.cipher !== 'none';
      if (message.type === 'VCALL_IV') stream.ciphered = true;
    }
    const { leg } = line;
    const frames = content.sacchMode === 'idle' ? [] : vocoderFramesOf(content.halves, leg.codec);
    if (frames.length > 0) this.emit({ leg, talker, frames, ciphered: stream.ciphered, end: false });
    if (!last) return;
    // The next talker's frames may overtake the zone's word that the floor is free.
    line.holder = undefined;
    this.end(callId);
  }

  /** Ends the call's transmission, unless it is that of `except`. */
  end(callId: CallId, except?: UnitId): void {
    const stream = this.streams.get(callId);
    if (!stream || stream.talker === except) return;
    const { key, line, talker, sequence, ciphered } = stream;
    this.streams.delete(callId);
    this.heardTo.set(key, sequence);
    const [oldest] = this.heardTo.keys();
    if (this.heardTo.size > REMEMBERED_TRANSMISSIONS) this.heardTo.delete(oldest);
    this.emit({ leg: line.leg, talker, frames: [], ciphered, end: true });
  }

  tick(nowMs: number): void {
    for (const [callId, { heardAtMs }] of this.streams) if (nowMs - heardAtMs >= DRY_MS) this.end(callId);
  }
}
