/** The DVMProject protocol, version 4. It descends from MMDVM's, but many of its numbers differ. */
import { type Family, flagsOf, packetOf, type Settings, textFrom, tuning, TYPE } from './family';

const [START, LONG_START] = [0xfe, 0xfd];
const VERSION = 4;
const SET_RADIO = 0x06;
const [DC_BLOCKER, NXDN] = [0x01, 0x10];
/** Of a digital potentiometer, or of a trim that is sent with 128 added. */
const MIDDLE = 128;

function setUp(settings: Settings) {
  const config = packetOf(START, TYPE.config, 25, {
    3: flagsOf(settings),
    4: DC_BLOCKER | NXDN,
    7: settings.rxLevel,
    16: MIDDLE + settings.txDcOffset,
    17: MIDDLE + settings.rxDcOffset,
    18: settings.txLevel,
  }).fill(MIDDLE, 19);
  // After the power come a hotspot's filter trims, and at 17 its receive gain, for which 0 is automatic.
  const radio = packetOf(START, SET_RADIO, 20).fill(MIDDLE, 13).fill(0, 17, 18);
  return [tuning(radio, settings), { what: 'its settings', packet: config }];
}

export const DVM: Family = {
  name: 'DVMProject',
  start: START,
  longLength: (octets) =>
    octets[0] !== LONG_START ? undefined : octets.length < 4 ? 0 : Math.max(4, octets.readUInt16BE(1)),
  nxdnMode: 3,
  nxdnData: 0x41,
  nxdnLost: 0x42,
  nakReasons: {
    1: 'it does not know the command',
    2: 'a length is wrong',
    4: 'a value is wrong',
    8: 'its transmit buffer is full',
    11: 'it is in the wrong mode',
    65: 'NXDN is not enabled',
  },
  nakFull: 8,
  identify(packet) {
    if (packet[3] !== VERSION)
      throw new Error(`The modem speaks DVMProject protocol ${packet[3]}, and only ${VERSION} is known`);
    return { description: `${textFrom(packet, 21)} (DVMProject protocol ${VERSION})`, modeAt: 4, setUp };
  },
};
