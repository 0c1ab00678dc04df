/** Status, remote control and short data (TS 1-A table 6.4-2), and manufacturers' own messages (§6.4.4). */
import { bytes, constant, flag, oneOf, spare, uint } from '@talkpath/bit-layout';
import {
  ccOption,
  cipher,
  controlCommand,
  controlLocation as location,
  controlParameter,
  dataHead,
  initializationVector,
  plainHead,
  shortPacketInformation,
  status,
  statusHead,
} from '../elements/call';
import { cause, SERVICE_CAUSE } from '../elements/causes';
import { unit } from '../elements/identities';
import { define, LINKS } from './definition';

const serviceCause = cause(SERVICE_CAUSE);
const target = oneOf(1, { 0: 'group', 1: 'unit' });
const commandAndParties = { command: controlCommand, source: unit, destination: unit };

export const SUPPLEMENTARY = [
  define(0x30, 'STAT_INQ_REQ', LINKS, { ...statusHead, location }),
  define(0x31, 'STAT_INQ_RESP', LINKS, { ...plainHead, cause: serviceCause, status, location }),
  define(0x32, 'STAT_REQ', LINKS, { ...statusHead, _: spare(8), status, location }),
  define(0x33, 'STAT_RESP', LINKS, { ...plainHead, cause: serviceCause, location }),
  define(0x34, 'REM_CON_REQ', LINKS, {
    ...ccOption,
    target,
    _: spare(1),
    confirmed: flag,
    ...commandAndParties,
    ...controlParameter,
    location,
  }),
  define(0x35, 'REM_CON_RESP', LINKS, {
    ...ccOption,
    target,
    _1: spare(2),
    ...commandAndParties,
    _2: spare(8),
    cause: serviceCause,
    location,
  }),
  define(0x38, 'SDCALL_REQ', LINKS, {
    format: constant('header'),
    ...dataHead,
    ...cipher,
    packet: shortPacketInformation,
    location,
  }),
  define(0x39, 'SDCALL_REQ', LINKS, {
    format: constant('data'),
    frameNumber: uint(4),
    blockNumber: uint(4),
    data: bytes(({ control }) => (control ? 14 : 8)),
  }),
  define(0x3a, 'SDCALL_IV', LINKS, { iv: initializationVector }),
  define(0x3b, 'SDCALL_RESP', LINKS, { ...dataHead, cause: serviceCause, location }),
  define(0x3f, 'PROP_FORM', LINKS, { manufacturer: uint(8), data: bytes(({ room }) => room - 2) }),
] as const;
