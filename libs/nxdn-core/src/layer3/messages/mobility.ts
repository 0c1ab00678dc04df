/** Mobility management (TS 1-A §6.4.2). */
import { bytes, flag, oneOf, type Scope, spare, struct, uint, when, withDefault } from '@talkpath/bit-layout';
import { cause, MOBILITY_CAUSE } from '../elements/causes';
import { group, partyLocation, systemId, unit } from '../elements/identities';
import { define, IN, OUT, TRAFFIC } from './definition';

const mobilityCause = cause(MOBILITY_CAUSE);
const visiting = ({ fields }: Scope) => fields.visitor === true;

const registration = { emergency: flag, visitor: flag, _option: spare(3), home: systemId };
const groupRegistration = { emergency: flag, visitor: flag, _option: spare(6) };
const authentication = {
  emergency: flag,
  withLocation: flag,
  _option: spare(6),
  source: unit,
  destination: unit,
};
const location = when(({ fields }) => fields.withLocation === true, partyLocation);

/** Table 6.5-39. */
const subscriberType = struct({
  station: oneOf(2, { 0: 'mobile', 1: 'fixed' }),
  power: withDefault(oneOf(3, { 0: 'unspecified' }), 'unspecified'),
  access: oneOf(3, { 0: 'simplex', 1: 'duplex' }),
  bitRates: oneOf(3, { 1: '4800', 2: '9600', 3: 'both' }),
  codecs: oneOf(2, { 1: 'EHR', 3: 'both' }),
  _: spare(3),
});

export const MOBILITY = [
  define(0x20, 'REG_REQ', IN, {
    ...registration,
    source: unit,
    group,
    subscriber: subscriberType,
    version: uint(8),
  }),
  define(0x20, 'REG_RESP', OUT, {
    ...registration,
    destination: unit,
    group,
    cause: mobilityCause,
    visitorUnit: when(visiting, unit),
    visitorGroup: when(visiting, group),
  }),
  define(0x22, 'REG_C_REQ', IN, { ...registration, source: unit }),
  define(0x22, 'REG_C_RESP', OUT, { ...registration, destination: unit, cause: mobilityCause }),
  define(0x23, 'REG_COMM', OUT, { ...registration, destination: unit }),
  define(0x24, 'GRP_REG_REQ', IN, { ...groupRegistration, source: unit, group }),
  define(0x24, 'GRP_REG_RESP', OUT, {
    ...groupRegistration,
    destination: unit,
    group,
    cause: mobilityCause,
    visitorGroup: when(visiting, group),
  }),
  define(0x28, 'AUTH_INQ_REQ', [...OUT, ...TRAFFIC], { ...authentication, parameter: uint(16), location }),
  define(0x29, 'AUTH_INQ_RESP', [...IN, ...TRAFFIC], { ...authentication, value: bytes(7), location }),
] as const;
