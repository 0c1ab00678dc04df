export { decodeFrame, type DecodedBlock, type DecodedFrame } from './frames/decode';
export { encodeFrame } from './frames/encode';
export * from './frames/frame';
export { frameMsOf } from './frames/layout';
export * from './messages/band-plan';
export { ALL_GROUPS, ALL_UNITS, CLEAR, NO_UNIT, OFFSET_STEP_HZ, SYSTEM_UNIT } from './messages/fields';
export {
  decodeLinkControl,
  encodeLinkControl,
  type LinkControl,
  type LinkControlInit,
  mayUse,
  type Use,
  USES,
} from './messages/link-control';
export * from './messages/messages';
export { decodeTsbk, type Direction, encodeTsbk, type Tsbk, type TsbkInit } from './messages/trunking';
export {
  decodeEncryptionSync,
  decodeHeader,
  encodeEncryptionSync,
  encodeHeader,
  type VoiceWord,
} from './messages/voice-words';
export * from './modem/demodulator';
export { C4FM, Modulator } from './modem/waveform';
