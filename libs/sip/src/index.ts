export type { RtpSession } from './media/rtp-session';
export type { Ending, SipCall } from './signalling/call';
export type { Status } from './signalling/transactions';
export * from './sip-trunk';
