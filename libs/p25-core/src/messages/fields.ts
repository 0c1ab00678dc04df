/** The fields that link control words and trunking blocks share (TIA-102.AABF-A §7.4). */
import { bitSet, type Element, flag, invalid, spare, struct, uint, withDefault } from '@talkpath/bit-layout';
import { BandPlan, type Channel } from './band-plan';

export const NO_UNIT = 0;
/** The fixed network, as a party. */
export const SYSTEM_UNIT = 0xfffffd;
export const ALL_UNITS = 0xffffff;
export const ALL_GROUPS = 0xffff;
/** The algorithm ID of speech that is not ciphered. */
export const CLEAR = 0x80;

export const unit = uint(24);
export const group = uint(16);
export const octet = uint(8);

/** A number that is known by its hex digits. */
export const hex = (width: number): Element<number> => ({
  ...uint(width),
  print: (value) => `0x${value.toString(16).toUpperCase()}`,
});

export const wacn = hex(20);
export const system = hex(12);

function scaled(width: number, step: number): Element<number> {
  return {
    read: (reader) => step * reader.uint(width),
    write: (writer, value) => writer.uint(width, value / step),
    print: String,
  };
}

/** A bit that is set for plus, and then the size. */
function signed(size: Element<number>): Element<number> {
  return {
    read: (reader, scope) => (reader.uint(1) ? size.read(reader, scope) : 0 - size.read(reader, scope)),
    write(writer, value, scope) {
      writer.uint(1, Number(value > 0));
      size.write(writer, Math.abs(value), scope);
    },
    print: String,
  };
}

const channelFields = struct({ identifier: uint(4), number: uint(12) });

/** It has a frequency once the site has said what its identifier stands for. */
export const channel: Element<Channel & { frequencyHz?: number }, Channel> = {
  ...channelFields,
  read(reader, scope) {
    const fields = channelFields.read(reader, scope);
    const known = scope.bands instanceof BandPlan ? scope.bands.resolve(fields) : undefined;
    return known ? { ...fields, frequencyHz: known.frequencyHz } : fields;
  },
  print: ({ identifier, number, frequencyHz }) =>
    `${identifier}-${number}${frequencyHz === undefined ? '' : `(${frequencyHz / 1e6} MHz)`}`,
};

/** One hex digit for each, as the values above 9 are dialling commands. */
export const digits = (count: number): Element<string> => ({
  read: (reader) =>
    reader
      .uint(4 * count)
      .toString(16)
      .toUpperCase()
      .padStart(count, '0'),
  write: (writer, value) =>
    writer.uint(
      4 * count,
      value.length === count ? Number(`0x${value}`) : invalid(`it takes ${count} digits`),
    ),
  print: String,
});

export const callTimerMs = withDefault(scaled(16, 100), 0);

export const serviceOptions = {
  emergency: flag,
  encrypted: flag,
  duplex: flag,
  packetMode: flag,
  _option: spare(1),
  priority: withDefault(uint(3), 0),
};

export const serviceClass = bitSet([
  ...['authentication', 'registration', 'voice', 'data'],
  ...['bit4', 'backup-control', 'no-requests', 'composite-control'],
] as const);

/** Those whose meaning is not known go by their place, so that none is lost. */
export const services = bitSet([
  ...['extended-set', 'has-extension', 'network-active', 'bit3'],
  ...['group-voice', 'individual-voice', 'telephone-to-unit', 'unit-to-telephone'],
  ...['bit8', 'group-data', 'individual-data', 'bit11'],
  ...['registration', 'affiliation', 'affiliation-query', 'authentication'],
  ...['encryption-settings', 'user-status', 'user-message', 'unit-status'],
  ...['user-status-query', 'unit-status-query', 'call-alert', 'emergency-alarm'],
] as const);

/** C, F, V and A. */
export const neighbourFlags = { conventional: flag, failed: flag, valid: flag, connected: flag };

export const parties = { target: unit, source: unit };
export const extendedFunction = { functionClass: hex(8), operand: hex(8), arguments: unit, target: unit };
export const twoGroupChannels = { channelA: channel, groupA: group, channelB: channel, groupB: group };
export const explicitChannel = { transmitChannel: channel, receiveChannel: channel };
export const siteAndChannel = { system, rfss: octet, site: octet, channel, serviceClass };

export const secondaryControl = {
  rfss: octet,
  site: octet,
  channelA: channel,
  serviceClassA: serviceClass,
  channelB: channel,
  serviceClassB: serviceClass,
};

const bandStart = { spacingHz: scaled(10, 125), baseHz: scaled(32, 5) };
export const OFFSET_STEP_HZ = 250_000;

export const band = {
  identifier: uint(4),
  bandwidthHz: scaled(9, 125),
  offsetHz: signed(scaled(8, OFFSET_STEP_HZ)),
  ...bandStart,
};

/** For VHF and UHF. A bandwidth code of 4 is 6.25 kHz, and 5 is 12.5 kHz. */
export const bandVu = {
  identifier: uint(4),
  bandwidthCode: uint(4),
  offsetChannels: signed(uint(13)),
  ...bandStart,
};
