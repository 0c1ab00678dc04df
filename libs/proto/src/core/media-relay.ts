import type { CallId } from '@talkpath/trunking';
import { flag, list, octets, optional, whole } from '../conversion/fields';
import { message, union } from '../conversion/messages';
import type * as wire from '../generated';
import { callId } from './elements';

/** An SRTP master key, then its salt. */
export const MEDIA_KEY_OCTETS = 30;

export interface RelayEnd {
  id: number;
  key: Uint8Array;
}

export interface RelayRoute {
  callId: CallId;
  /** None when the call is over. */
  ends: number[];
}

export type RelayChange =
  | { type: 'snapshot'; ends: RelayEnd[]; routes: RelayRoute[] }
  | ({ type: 'set-end' } & RelayEnd)
  | { type: 'remove-end'; id: number }
  | ({ type: 'set-route' } & RelayRoute)
  | { type: 'set-routes'; routes: RelayRoute[] };

export type RelayOrder = { type: 'claim'; epoch: number } | RelayChange;

export const mediaKey = octets(MEDIA_KEY_OCTETS);
const id = whole(0, 0xffff_ffff);
const end = { id, key: mediaKey };
const route = { callId, ends: list(id) };
const routes = list(message<RelayRoute, wire.RelayRoute>(route));

export const relayEnd = message<RelayEnd, wire.RelayEnd>(end);

export const relayOrder = union<RelayOrder, wire.ControlRequest>(
  {},
  {
    claim: { epoch: whole(0) },
    snapshot: { ends: list(relayEnd), routes },
    'set-end': end,
    'remove-end': { id },
    'set-route': route,
    'set-routes': { routes },
  },
);

export const relayAnswer = message<{ udpPort: number; takesManyRoutes?: boolean }, wire.ControlResponse>({
  udpPort: whole(1, 0xffff),
  takesManyRoutes: optional(flag),
});
