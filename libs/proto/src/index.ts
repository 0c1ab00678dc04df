export { type Conversion, tryFromWire, WireError } from './conversion/conversion';
/** A conversion for each domain type: `convert.siteEvent.toWire(event)`. */
export * as convert from './core';
export { MEDIA_KEY_OCTETS } from './core';
export type { Provision, RelayChange, RelayEnd, RelayOrder, RelayRoute, ZoneView } from './core';
/** The generated messages, service definitions and clients. */
export * as wire from './generated';
/** The same for the public dispatch API. */
export * as api from './generated/api';
export * from './link-codec';
export { BUNDLES, LINK_VERSIONS, type LinkRequest, type LinkResponse } from './core';
export { type OrderResult, RADIO_ORDERS, type RadioOrder } from './core';
export { type JoinRequest, PEER_VERSIONS, type PeerMedia } from './core';
export type { Acknowledgement, AlarmStatus, CallBackOrder, CallBackResult, CallBackStatus } from './core';
export * from './border/border';
export * from './encoded';
export * from './events/event-record';
export * from './events/events';
export * from './events/last-heard';
export * as instrumentWire from './core/instruments';
