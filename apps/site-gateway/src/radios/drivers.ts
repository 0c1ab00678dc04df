import type { RadioDriver } from '@talkpath/radio';

/** Those that a radio file may name. */
export const RADIO_DRIVERS: RadioDriver[] = [];
