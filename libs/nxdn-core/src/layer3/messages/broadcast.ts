/** Broadcast messages (TS 1-A §6.4.3), and DST_ID_INFO from later versions. */
import { flag, oneOf, type Scope, spare, uint, when, withDefault } from '@talkpath/bit-layout';
import { callTimerS } from '../elements/call';
import { locationId as location } from '../elements/identities';
import {
  adjacentSites,
  byFrequency,
  byNumber,
  channel,
  channelAccess,
  channelStructure,
  directChannel,
  restriction,
  serviceInformation,
} from '../elements/site';
import { stationText } from '../elements/station-id';
import { ANY_OUT, define, OUT } from './definition';

const optionalChannel = withDefault(channel, 0);
const secondDirect = ({ dfa, fields, room }: Scope) => dfa && fields.hasSecond === true && room >= 14;

export const BROADCAST = [
  define(0x17, 'DST_ID_INFO', ANY_OUT, { start: flag, end: flag, count: uint(6), text: stationText }),
  define(0x18, 'SITE_INFO', OUT, {
    location,
    structure: channelStructure,
    ...serviceInformation,
    restriction,
    channelAccess,
    version: uint(8),
    adjacentSites: uint(4),
    firstControlChannel: optionalChannel,
    secondControlChannel: optionalChannel,
  }),
  define(0x19, 'SRV_INFO', ANY_OUT, { location, ...serviceInformation, restriction }),
  define(0x1a, 'CCH_INFO', ANY_OUT, {
    location,
    /** Exactly one of the four flags is set. */
    notice: oneOf(4, { 8: 'current', 4: 'new', 2: 'add', 1: 'delete' }),
    _1: when(byNumber, spare(2)),
    firstChannel: when(byNumber, channel),
    _2: when(byNumber, spare(6)),
    secondChannel: when(byNumber, optionalChannel),
    hasFirst: when(byFrequency, flag),
    hasSecond: when(byFrequency, flag),
    firstDirect: when(byFrequency, directChannel),
    _3: when(secondDirect, spare(6)),
    secondDirect: when(secondDirect, directChannel),
  }),
  define(0x1b, 'ADJ_SITE_INFO', ANY_OUT, { sites: adjacentSites }),
  // Later versions send this on the control channel too.
  define(0x1c, 'FAIL_STAT_INFO', ANY_OUT, {
    location,
    mode: oneOf(8, { 0x80: 'failsoft' }),
    callTimerS,
    _: spare(26),
  }),
] as const;
