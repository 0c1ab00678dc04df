export * from './codec';
export { type CallType, callTimerWithin, STATUS, type VoiceMode } from './elements/call';
export {
  CALL_CAUSE,
  DISCONNECT_CAUSE,
  DISCONNECT_REQUEST_CAUSE,
  isQueueCause,
  MOBILITY_CAUSE,
  SERVICE_CAUSE,
} from './elements/causes';
export {
  ALL_ID,
  type Category,
  CONTROLLER_ID,
  CONVENTIONAL_TELEPHONE_ID,
  isStandardId,
  type LocationId,
  NULL_ID,
  ranOfSite,
  sameSystem,
  type SystemId,
  TELEPHONE_ID,
} from './elements/identities';
export {
  type AdjacentSite,
  type AdjacentSiteInit,
  type ChannelAccess,
  type ChannelStructure,
  directFrequencyHz,
  type Restriction,
  type SiteService,
} from './elements/site';
export { fromHex, toHex } from '@talkpath/bit-layout';
export * from './message-reader';
export { type Link, LINKS } from './messages/definition';
export * from './packet';
export * from './packet-crc';
export * from './sacch';
export * from './signalling-frames';
export * from './superframe';
export * from './talker-alias';
