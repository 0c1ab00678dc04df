export { channelsOf, nxdnChannelsOf } from './channels';
export { p25Channel, type P25ChannelPlan } from './p25';
export * from './id-range';
export {
  FORCED_MODES,
  type ForcedMode,
  label,
  type Network,
  networkFields,
  networkSchema,
  siteCode,
  type SitePlan,
} from './network';
export { homeRegisterOf } from './home-register';
export * from './plan';
export { groupSettings, profile, profileNames, unitSettings } from './profiles';
export { rulesOf } from './rules';
export { MAX_LISTED } from './size';
export { DIALLABLE, type TelephoneNumber, telephoneNumber } from './telephone';
export { zoneId, zonesOf } from './wide-area';
