/** What a press of the console's puts on the air: speech or data. */
import { type BitRate, dataFrame, FRAME_TIMING, type MessageInit } from '@talkpath/nxdn-core';
import { Framer, headOf, type MediaContent, repeatable } from '@talkpath/nxdn-site';
import type { CallRequest } from '@talkpath/trunking';

/** Each site puts in its own RAN. */
const SENDER = { rfChannel: 'RTCH', direction: 'inbound', ran: 0 } as const;

export interface Frames<Item = unknown> {
  readonly frameMs: number;
  /** What has yet to go into a frame. */
  readonly waiting: Item[];
  opening(): MediaContent;
  /** `last`: nothing more will be added. */
  next(last: boolean): MediaContent;
  closing(): MediaContent;
}

/** Takes vocoder frames at the request's rate. */
export function speechFrames(request: CallRequest, bitRate: BitRate): Frames<Uint8Array> {
  const framer = new Framer(request, bitRate);
  const waiting: Uint8Array[] = [];
  return {
    frameMs: FRAME_TIMING[request.codec === 'full-rate' ? 9600 : bitRate].frameMs,
    waiting,
    opening: () => framer.opening(),
    next: (last) => framer.next(waiting, last),
    closing: () => framer.closing(),
  };
}

/** Messages on UDCH, then TX_REL on FACCH2 (TS 1-A §4.3.2.2). */
export function dataFrames(request: CallRequest, bitRate: BitRate, waiting: MessageInit[]): Frames {
  const next = () => repeatable(dataFrame(SENDER, 'UDCH', waiting.shift() ?? { type: 'IDLE' }));
  const closing = () => repeatable(dataFrame(SENDER, 'FACCH2', { type: 'TX_REL', ...headOf(request) }));
  return { frameMs: FRAME_TIMING[bitRate].frameMs, waiting, opening: next, next, closing };
}
