export * from './console-site';
export type { ConsoleMessage, DataEnding } from './data/data-calls';
export { MAX_CALL_OCTETS } from './data/fragments';
export { MAX_DATA_OCTETS, packetOf, userDataOf } from './packets';
export type { Ringing } from './ringing';
export { Hearing, type Speech } from './speech/hearing';
export { MAX_WAITING_FRAMES, type Talk, type TalkEnding, type TalkOrder, type TalkPort } from './talks';
export { groupsOf } from './lines';
