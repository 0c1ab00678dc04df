export type { AirRecord, MediaContent, MediaFrame } from './effects';
export type { Transcoded, TranscodeRequest } from './effects';
export type { Bridge } from './bridge/bridge';
export type { BridgeNews, Parties } from './bridge/parts';
export { Framer } from './traffic-channel/framer';
export * from './gateway';
export * from './identity';
export * from './site-modem';
export { ChannelNaming } from './channel-naming';
export {
  type AuthenticationFunction,
  type Authenticator,
  NON_STANDARD_AUTHENTICATION,
  nonStandardValue,
} from './requests/authentication';
export { ranOf, repeatable, signal } from './traffic-channel/frames';
export { CALL_REFUSAL_CAUSE } from './requests/causes';
export { Retitler } from './traffic-channel/retitler';
export { vocoderFramesOf } from './traffic-channel/vocoder-frames';
export { headOf, voiceMode } from './call-fields';
export { Repeats } from './monitoring/repeats';
