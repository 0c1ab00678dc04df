import { fromHex } from '@talkpath/bit-layout';
import { encodeEfr, encodeEhr } from './voice-fec';

/** Coded half-rate VCHs of 9 octets (TS 1-A §7.2.1). */
export const EHR_TONE = encodeEhr(fromHex('FEE21212121000'));
export const EHR_SILENCE = encodeEhr(fromHex('F801A99F8CE080'));

/** Pairs of coded full-rate VCHs of 18 octets, to be sent alternately (TS 1-A §7.2.2). */
export const EFR_TONE = [
  encodeEfr(fromHex('09B0880CC621F680A82600')),
  encodeEfr(fromHex('09B0880CC621F680A82601')),
] as const;
export const EFR_SILENCE = [
  encodeEfr(fromHex('040CFD7BFB7DF27B3D9E44')),
  encodeEfr(fromHex('040CFD7BFB7DF27B3D9E45')),
] as const;
