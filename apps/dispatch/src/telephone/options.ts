import type { SipTrunkOptions } from '@talkpath/sip';

export const DEFAULT_LINES = 4;

/** How to reach the PBX, and how much of it to use. */
export type PbxOptions = Omit<SipTrunkOptions, 'lines'> & { lines?: number };
