export * from './backlog';
export * from './controller';
export * from './envelopes';
export * from './uplink';
export * from './election';
export * from './lease';
export * from './telephone-trunk';
export type { PeerBody, PeerMessage } from './zones/peer-link';
