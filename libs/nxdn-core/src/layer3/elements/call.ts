/** Elements of call control messages (TS 1-A §6.5.11 to §6.5.32). */
import {
  bitSet,
  bytes,
  type Element,
  flag,
  invalid,
  oneOf,
  spare,
  struct,
  uint,
  when,
  withDefault,
} from '@talkpath/bit-layout';
import { partyLocation, unit } from './identities';

export const ccOption = { emergency: flag, interSystem: flag, priorityPaging: flag, _ccOption: spare(5) };

const callType = oneOf(3, {
  0: 'broadcast',
  1: 'conference',
  2: 'unspecified',
  4: 'individual',
  6: 'interconnect',
  7: 'speed-dial',
});
export type CallType = ReturnType<typeof callType.read>;

const voiceMode = oneOf(3, { 0: '4800-EHR', 2: '9600-EHR', 3: '9600-EFR' });
export type VoiceMode = ReturnType<typeof voiceMode.read>;

const head = <Option extends object>(option: Option) => ({
  ...ccOption,
  callType,
  ...option,
  source: unit,
  /** A group or a unit, as `callType` says. */
  destination: unit,
});

export const plainHead = head({ _option: spare(5) });
export const voiceHead = head({ duplex: flag, _option: spare(1), mode: voiceMode });
export const dataHead = head({ duplex: flag, _option: spare(1), bitRate: oneOf(3, { 0: 4800, 2: 9600 }) });
export const statusHead = head({
  _option: spare(1),
  confirmed: flag,
  _option2: spare(1),
  statusFormat: withDefault(oneOf(2, { 0: 'status' }), 'status'),
});

export const location = when(({ fields }) => fields.interSystem === true, partyLocation);
/** For messages that carry their Location ID on a control channel only. */
export const controlLocation = when(
  ({ fields, control }) => control && fields.interSystem === true,
  partyLocation,
);

export const cipher = {
  cipher: withDefault(oneOf(2, { 0: 'none', 1: 'scramble', 2: 'DES', 3: 'AES' }), 'none'),
  keyId: withDefault(uint(6), 0),
};

const eightOctets = bytes(8);
const nonZero = (octets: Uint8Array) =>
  octets?.some((octet) => octet !== 0) ? octets : invalid('it is all zeros');

export const initializationVector: Element<Uint8Array> = {
  ...eightOctets,
  read: (reader, scope) => nonZero(eightOctets.read(reader, scope)),
  write: (writer, value, scope) => eightOctets.write(writer, nonZero(value), scope),
};

/** Table 6.5-33. 0 leaves the limit to the radio. */
const CALL_TIMER_SECONDS = Array.from({ length: 27 }, (_, code) =>
  code <= 12 ? 15 * code : 30 * code - 180,
);
export const callTimerS = oneOf(6, CALL_TIMER_SECONDS);

/** The longest Call Timer value that does not exceed a limit. */
export const callTimerWithin = (limitMs: number) =>
  CALL_TIMER_SECONDS.findLast((seconds) => seconds * 1000 <= limitMs) ?? 0;

/** Table 6.5-21. */
export const STATUS = {
  paging: 0xd0,
  emergency: 0xe0,
  manDown: 0xe1,
  emergencyEnded: 0xe2,
  stationary: 0xe3,
  motion: 0xe4,
  loneWorker: 0xe5,
} as const;
export const status = uint(
  8,
  (value) => value <= STATUS.paging || (value >= STATUS.emergency && value <= STATUS.loneWorker),
);

export const controlCommand = oneOf(5, { 0: 'stun', 1: 'revive', 2: 'kill', 4: 'monitor' });

/** Table 6.5-23: what the 16 bits mean depends on the command before them. */
export const controlParameter = {
  receiveBarred: when(({ fields }) => fields.command === 'stun', flag),
  silent: when(({ fields }) => fields.command === 'monitor', flag),
  _mode: when(({ fields }) => fields.command === 'revive' || fields.command === 'kill', spare(1)),
  _parameter1: spare(7),
  monitorS: when(
    ({ fields }) => fields.command === 'monitor',
    uint(8, (seconds) => seconds > 0),
  ),
  _parameter2: when(({ fields }) => fields.command !== 'monitor', spare(8)),
};

const packetFields = {
  confirmed: flag,
  _1: spare(1),
  selectiveRetry: flag,
  _2: spare(1),
  blocks: oneOf(
    4,
    Array.from({ length: 16 }, (_, code) => code + 1),
  ),
  padOctets: uint(5, (count) => count <= 20),
  firstFragment: flag,
  circular: flag,
};

export const packetInformation = struct({ ...packetFields, fragmentCount: uint(9) });
/** SDCALL_REQ has the first two octets only. */
export const shortPacketInformation = struct({ ...packetFields, _fragmentCount: spare(1) });

export const responseInformation = {
  _response: spare(2),
  response: oneOf(5, {
    0b00_001: 'ack',
    0b01_001: 'selective-retry',
    0b11_001: 'full-retry',
    0b11_010: 'memory-full',
    0b11_011: 'abort',
  }),
  fragmentCount: uint(9),
};

/** The numbers of the blocks to send again. */
export const errorBlocks = bitSet(Array.from({ length: 16 }, (_, at) => 15 - at));
