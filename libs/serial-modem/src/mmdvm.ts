/** The MMDVM protocol, versions 1 and 2. */
import { type Family, flagsOf, packetOf, type Settings, textFrom, tuning, TYPE } from './family';

const START = 0xe0;
const SET_FREQUENCY = 0x04;
const NXDN = 0x10;
/** The carrier outlasts a gap in the frames by this long, since keying up again takes half a second. */
const HANG_S = 1;

/** Where each setting is in Set config. */
const LAYOUTS = {
  1: { length: 26, delay: 5, rxLevel: 7, txDc: 16, rxDc: 17, txLevel: 18, hang: 23, unused: 11 },
  2: { length: 40, delay: 6, rxLevel: 10, txDc: 8, rxDc: 9, txLevel: 16, hang: 25, unused: 31 },
};

function setUp(version: 1 | 2, settings: Settings) {
  const at = LAYOUTS[version];
  const config = packetOf(START, TYPE.config, at.length, {
    3: flagsOf(settings),
    4: NXDN,
    [at.delay]: (settings.txDelayMs ?? 0) / 10,
    [at.rxLevel]: settings.rxLevel,
    [at.txLevel]: settings.txLevel,
    [at.txDc]: 128 + settings.txDcOffset,
    [at.rxDc]: 128 + settings.rxDcOffset,
    [at.hang]: HANG_S,
    [at.unused]: 128,
  });
  const frequencies = packetOf(START, SET_FREQUENCY, 17);
  // A hotspot checks the paging frequency too, though nothing is sent on it.
  frequencies.writeUInt32LE(settings.outboundHz, 13);
  return [tuning(frequencies, settings), { what: 'its settings', packet: config }];
}

export const MMDVM: Family = {
  name: 'MMDVM',
  start: START,
  longLength: (octets) =>
    octets[0] !== START || octets[1] !== 0 ? undefined : octets.length < 4 ? 0 : 255 + octets[2],
  nxdnMode: 5,
  nxdnData: 0x40,
  nxdnLost: 0x41,
  nakReasons: {
    1: 'it does not know the command',
    2: 'NXDN is not enabled, or it is in another mode',
    4: 'a length or a value is wrong',
    5: 'its transmit buffer is full',
  },
  nakFull: 5,
  identify(packet) {
    const version = packet[3];
    if (version !== 1 && version !== 2)
      throw new Error(`The modem speaks MMDVM protocol ${version}, and only 1 and 2 are known`);
    if (version === 2 && !(packet[4] & NXDN)) throw new Error("The modem's firmware was built without NXDN");
    return {
      description: `${textFrom(packet, version === 1 ? 4 : 23)} (MMDVM protocol ${version})`,
      modeAt: version === 1 ? 4 : 3,
      setUp: (settings) => setUp(version, settings),
    };
  },
};
