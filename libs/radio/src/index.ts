export { checkChannelPlan, type SiteUse } from './checks/channel-plan';
export * from './driver';
export * from './rack/rack';
export { CHANNEL_STATES, SUBSITE_STATES } from './rack/resource-voting';
export * from './radio-file';
