/** Voice and data calls (TS 1-A §6.4.1). */
import { bytes, constant, flag, type Scope, spare, uint, when } from '@talkpath/bit-layout';
import {
  callTimerS,
  cipher,
  controlLocation,
  dataHead,
  errorBlocks,
  initializationVector,
  location,
  packetInformation,
  plainHead,
  responseInformation,
  voiceHead,
} from '../elements/call';
import { CALL_CAUSE, cause, DISCONNECT_CAUSE, DISCONNECT_REQUEST_CAUSE } from '../elements/causes';
import { digits } from '../elements/digits';
import { partyLocation, unit } from '../elements/identities';
import { byFrequency, byNumber, channel, directChannel } from '../elements/site';
import { ANY_IN, ANY_OUT, define, IN, OUT, TRAFFIC, TRAFFIC_OUT } from './definition';

const callCause = cause(CALL_CAUSE);
const telephone = ({ fields }: Scope) =>
  fields.callType === 'interconnect' || fields.callType === 'speed-dial';
const radioLocation = when((scope) => scope.fields.interSystem === true && !telephone(scope), partyLocation);

const assignment = {
  callTimerS,
  channel: when(byNumber, channel),
  direct: when(byFrequency, directChannel),
  location: controlLocation,
  temporaryUnit: when(({ fields, control }) => control && fields.interSystem === true, unit),
};

export const CALL_CONTROL = [
  define(0x01, 'VCALL', TRAFFIC, { ...voiceHead, ...cipher }),
  define(0x01, 'VCALL_REQ', IN, {
    ...voiceHead,
    speedDial: when(({ fields }) => fields.callType === 'speed-dial', uint(8)),
    digits: when(({ fields }) => fields.callType === 'interconnect', digits(18)),
    location: radioLocation,
  }),
  define(0x01, 'VCALL_RESP', OUT, { ...voiceHead, cause: callCause }),
  define(0x02, 'VCALL_REC_REQ', ANY_OUT, {
    ...voiceHead,
    digits: when((scope) => telephone(scope) && scope.room >= 18, digits(22)),
    location: radioLocation,
  }),
  define(0x02, 'VCALL_REC_RESP', IN, { ...voiceHead, cause: callCause, location }),
  define(0x03, 'VCALL_IV', TRAFFIC, { iv: initializationVector }),
  define(0x03, 'VCALL_CONN_REQ', IN, { ...voiceHead, location }),
  define(0x03, 'VCALL_CONN_RESP', OUT, { ...voiceHead, cause: callCause }),
  define(0x04, 'VCALL_ASSGN', ANY_OUT, { ...voiceHead, ...assignment }),
  define(0x05, 'VCALL_ASSGN_DUP', ANY_OUT, { ...voiceHead, ...assignment }),
  define(0x07, 'TX_REL_EX', TRAFFIC_OUT, { ...plainHead, transmitPermitted: flag, _: spare(7) }),
  define(0x08, 'TX_REL', TRAFFIC, plainHead),
  define(0x09, 'DCALL', TRAFFIC, {
    format: constant('header'),
    ...dataHead,
    ...cipher,
    packet: packetInformation,
    iv: when(({ fields }) => fields.cipher === 'DES' || fields.cipher === 'AES', initializationVector),
  }),
  define(0x09, 'DCALL_REQ', IN, { ...dataHead, location }),
  define(0x09, 'DCALL_RESP', OUT, { ...dataHead, cause: callCause }),
  define(0x0a, 'DCALL_REC_REQ', ANY_OUT, { ...dataHead, location }),
  define(0x0a, 'DCALL_REC_RESP', IN, { ...dataHead, cause: callCause, location }),
  define(0x0b, 'DCALL', TRAFFIC, {
    format: constant('data'),
    frameNumber: uint(4),
    blockNumber: uint(4),
    data: bytes(20),
  }),
  define(0x0c, 'DCALL_ACK', TRAFFIC, { ...dataHead, ...responseInformation, errorBlocks }),
  define(0x0d, 'DCALL_ASSGN_DUP', ANY_OUT, { ...dataHead, ...assignment }),
  define(0x0e, 'DCALL_ASSGN', ANY_OUT, { ...dataHead, ...assignment }),
  define(0x0f, 'HEAD_DLY', TRAFFIC, { ...plainHead, delayFrames: uint(16, (frames) => frames <= 1023) }),
  define(0x10, 'IDLE', [...OUT, ...TRAFFIC], {}),
  define(0x11, 'DISC_REQ', ANY_IN, {
    ...plainHead,
    cause: cause(DISCONNECT_REQUEST_CAUSE),
    location: controlLocation,
  }),
  define(0x11, 'DISC', ANY_OUT, { ...plainHead, cause: cause(DISCONNECT_CAUSE), location: controlLocation }),
] as const;
