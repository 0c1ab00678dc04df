import type { CallLeg, CallRequest, UnitId } from '@talkpath/trunking';
import type { SpeechCodec } from '../effects';
import type { SiteParts } from '../parts';
import type { TrafficCall } from '../traffic-channel/traffic-call';
import type { SpeechPipe } from './speech-pipe';

/** Who talks, and to whom. To a radio, the group is `NO_GROUP`. */
export type Parties = Pick<CallRequest, 'unit' | 'group' | 'callee' | 'emergency'>;

/** What a bridge has for its channel. Speech is in full-rate frames, and one transmission ends before the next begins. */
export type BridgeNews =
  | { type: 'began'; parties: Parties }
  | { type: 'speech'; frames: Uint8Array[] }
  | { type: 'ended' }
  | { type: 'alarm-taken'; unit: UnitId }
  /** The call is over, or was refused. */
  | { type: 'cleared' };

/** What the two directions of a bridge share. */
export interface BridgeParts extends Pick<SiteParts, 'identity' | 'emit'> {
  callOf(parties: Parties): TrafficCall | undefined;
  pipe(leg: CallLeg, to: SpeechCodec): SpeechPipe;
  /** The channel is taking part in this call. */
  joined(leg: CallLeg): void;
  /** Tells the operator why a transmission did not cross. */
  refuse(unit: UnitId, reason: string): void;
}

/** Withdraws a request, or ends a call between two radios. */
export const cancelOf = ({ unit, group, callee }: Parties, airCause?: number) =>
  ({ type: 'event', event: { type: 'call-cancel', unit, group, other: callee, airCause } }) as const;
