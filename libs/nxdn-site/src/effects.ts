import type { DataFrame, Direction, VoiceFrame } from '@talkpath/nxdn-core';
import type { CallId, ChannelNumber, Codec, GroupId, SiteEvent, UnitId } from '@talkpath/trunking';

export type MediaContent =
  | ({ type: 'voice' } & Pick<VoiceFrame, 'sacchMode' | 'sacch' | 'halves'>)
  | ({ type: 'data' } & Pick<DataFrame, 'channel' | 'block'>);

/** One frame of a transmission, on its way from the talker's site to the others. */
export interface MediaFrame {
  callId: CallId;
  talker: UnitId;
  /** Tells one press of the button from the talker's next. */
  transmission: number;
  /** Frame periods since the transmission began, so a frame lost on the air leaves a gap. */
  sequence: number;
  last: boolean;
  content: MediaContent;
}

/** One layer-3 message, as the air traffic log holds it. */
export interface AirRecord {
  channel: ChannelNumber;
  direction: Direction;
  /** The start of its frame. */
  atMs: number;
  type: string;
  octets: Uint8Array;
  callId?: CallId;
  unit?: UnitId;
  group?: GroupId;
}

export type SpeechCodec = Exclude<Codec, 'data'>;

/** Vocoder frames to be turned from the other codec into `to`. A stream's first request has none. */
export interface TranscodeRequest {
  stream: string;
  to: SpeechCodec;
  frames: Uint8Array[];
  last: boolean;
}

/** Each request is owed one of these, in order. */
export type Transcoded = { stream: string } & ({ frames: Uint8Array[] } | { problem: string });

export type SiteEffect =
  | { type: 'event'; event: SiteEvent }
  | { type: 'media'; frame: MediaFrame }
  | { type: 'air'; record: AirRecord }
  | ({ type: 'transcode' } & TranscodeRequest)
  /** A transmission did not cross to or from a channel of another air interface. */
  | { type: 'not-bridged'; channel: ChannelNumber; unit: UnitId; reason: string }
  /** These two bracket the set-up of a call, for whoever times it. */
  | { type: 'call-requested'; unit: UnitId; emergency: boolean }
  | { type: 'call-answered'; unit: UnitId; answer: 'granted' | 'queued' | 'refused'; callId?: CallId };

export type Emit = (effect: SiteEffect) => void;
