import { fromHex, toHex } from '@talkpath/bit-layout';
import { packBits } from '@talkpath/dsp';
import fc from 'fast-check';
import { BandPlan } from './band-plan';
import { decodeLinkControl, encodeLinkControl, LINK_CONTROL, mayUse, USES } from './link-control';
import { describeMessage, messagesOf } from './messages';
import { decodeTsbk, encodeTsbk, TRUNKING } from './trunking';

const options = (at: number) =>
  `emergency=${at}/1 encrypted=${at + 1}/1 duplex=${at + 2}/1 packetMode=${at + 3}/1 priority=${at + 5}/3`;
const PARTIES = 'target=24/24 source=48/24';
const COMMAND = 'wacn=8/20 system=28/12 target=40/24';
const SITE = 'lra=8/8 system=20/12 rfss=32/8 site=40/8 channel=48/16 serviceClass=64/8';

/** The first octet, and each field's offset and width in bits, from the standard's figures. */
const FIGURES = {
  LC_GRP_V_CH_USR: [0x00, `${options(16)} group=32/16 source=48/24`],
  LC_GRP_V_CH_UPDT: [0x42, 'channelA=8/16 groupA=24/16 channelB=40/16 groupB=56/16'],
  LC_UU_V_CH_USR: [0x03, `${options(16)} ${PARTIES}`],
  LC_GRP_CH_UPDT_EXP: [0x44, `${options(16)} group=24/16 transmitChannel=40/16 receiveChannel=56/16`],
  LC_UU_ANS_REQ: [0x45, `${options(16)} ${PARTIES}`],
  LC_TELE_INT_V_CH_USR: [0x46, `${options(16)} callTimerMs=32/16 unit=48/24`],
  LC_TELE_INT_ANS_REQ: [0x47, 'digits=8/40 target=48/24'],
  LC_CALL_TRM_CAN: [0x4f, 'unit=48/24'],
  LC_GRP_AFF_Q: [0x50, PARTIES],
  LC_U_REG_CMD: [0x51, COMMAND],
  LC_AUTH_CMD: [0x52, COMMAND],
  LC_STS_Q: [0x53, PARTIES],
  LC_STA_UPDT: [0x54, `unitStatus=8/8 userStatus=16/8 ${PARTIES}`],
  LC_MSG_UPDT: [0x55, `message=8/16 ${PARTIES}`],
  LC_CALL_ALRT: [0x56, PARTIES],
  LC_EXT_FNCT_CMD: [0x57, 'functionClass=8/8 operand=16/8 arguments=24/24 target=48/24'],
  LC_CH_ID_UPDT: [0x58, 'identifier=8/4 bandwidthHz=12/9 offsetHz=21/9 spacingHz=30/10 baseHz=40/32'],
  LC_CH_ID_UPDT_EXP: [
    0x59,
    'identifier=8/4 bandwidthCode=12/4 offsetChannels=16/14 spacingHz=30/10 baseHz=40/32',
  ],
  LC_SYS_SRV_BCST: [0x60, 'requestPriority=21/3 available=24/24 supported=48/24'],
  LC_SCCB: [0x61, 'rfss=8/8 site=16/8 channelA=24/16 serviceClassA=40/8 channelB=48/16 serviceClassB=64/8'],
  LC_ADJ_STS_BCST: [0x62, SITE],
  LC_RFSS_STS_BCST: [0x63, SITE],
  LC_NET_STS_BCST: [0x64, 'wacn=16/20 system=36/12 channel=48/16 serviceClass=64/8'],
  LC_P_PARM_BCST: [0x65, 'algorithm=24/8 keyId=32/16 target=48/24'],
  LC_SCCB_EXP: [0x66, 'rfss=8/8 site=16/8 transmitChannel=24/16 receiveChannel=40/16 serviceClass=56/8'],
  LC_ADJ_STS_BCST_EXP: [
    0x67,
    'lra=8/8 transmitChannel=16/16 rfss=32/8 site=40/8 receiveChannel=48/16 conventional=64/1 failed=65/1 valid=66/1 connected=67/1',
  ],
  LC_RFSS_STS_BCST_EXP: [
    0x68,
    'lra=8/8 receiveChannel=16/16 rfss=32/8 site=40/8 transmitChannel=48/16 serviceClass=64/8',
  ],
  LC_NET_STS_BCST_EXP: [0x69, 'wacn=8/20 system=28/12 transmitChannel=40/16 receiveChannel=56/16'],
};

describe('link control', () => {
  it('has the 28 words', () =>
    expect(LINK_CONTROL.map(({ type }) => type).sort()).toEqual(Object.keys(FIGURES).sort()));

  it.each(Object.entries(FIGURES))('%s has each bit where its figure does', (type, [format, figure]) => {
    const fieldAt = new Array(72).fill(undefined);
    for (const [, name, offset, width] of figure.matchAll(/(\w+)=(\d+)\/(\d+)/g))
      fieldAt.fill(name, Number(offset), Number(offset) + Number(width));
    const firstBit = format & 0x40 ? 8 : 16;
    const word = (isSet) =>
      packBits(new Uint8Array(72).map((_, at) => Number(at >= firstBit && isSet(at)))).with(0, format);
    const full = decodeLinkControl(word(() => true));
    expect(full.type).toBe(type);
    for (let bit = firstBit; bit < 72; bit++) {
      const message = decodeLinkControl(word((at) => at !== bit));
      const changed = Object.keys(full).filter(
        (name) => JSON.stringify(full[name]) !== JSON.stringify(message[name]),
      );
      expect(`${bit} ${changed}`).toBe(`${bit} ${fieldAt[bit] ?? ''}`);
      expect(toHex(encodeLinkControl(message))).toBe(
        toHex(word((at) => at !== bit && fieldAt[at] !== undefined)),
      );
    }
  });

  it.each([
    ['00000400289000A0DF', 'LC_GRP_V_CH_USR priority=4 group=10384 source=41183'],
    ['4200402E3100402E31', 'LC_GRP_V_CH_UPDT channelA=0-64 groupA=11825 channelB=0-64 groupB=11825'],
    ['460080000AFF000007', 'LC_TELE_INT_V_CH_USR emergency callTimerMs=281500 unit=7'],
    ['470555123AB0000007', 'LC_TELE_INT_ANS_REQ digits=0555123AB0 target=7'],
    ['8090C1020304050607', 'LC_PROTECTED opcode=0 manufacturer=144 octets=8090C1020304050607'],
    ['CF90C1020304050607', 'LC_PROTECTED opcode=15 manufacturer=0 octets=CF90C1020304050607'],
    ['0090C1020304050607', 'LC_UNKNOWN opcode=0 manufacturer=144 octets=0090C1020304050607'],
    ['0001C1020304050607', 'LC_UNKNOWN opcode=0 manufacturer=1 octets=0001C1020304050607'],
    ['4990C1020304050607', 'LC_UNKNOWN opcode=9 manufacturer=0 octets=4990C1020304050607'],
  ])('reads %s and sends it again', (hex, text) => {
    const message = decodeLinkControl(fromHex(hex));
    expect([describeMessage(message), toHex(encodeLinkControl(message))]).toEqual([text, hex]);
  });

  it('follows table 3', () => {
    const opcodes = (use) =>
      Object.entries(FIGURES).flatMap(([type, [format]]) => (mayUse(type, use) ? format & 0x3f : []));
    expect(USES.map((use) => (use === 'trunked-outbound' ? opcodes(use).length : opcodes(use)))).toEqual([
      [0, 3, 6, 15],
      28,
      [0, 3, 6, 15],
      [0, 3, 6, 15, 24, 32, 34, 35, 36],
    ]);
    expect(() =>
      encodeLinkControl({ type: 'LC_CALL_ALRT', target: 1, source: 2 }, 'conventional-outbound'),
    ).toThrow('LC_CALL_ALRT may not be sent conventional-outbound');
  });

  it('names a field that does not fit', () =>
    expect(() => encodeLinkControl({ type: 'LC_GRP_V_CH_USR', group: 0x10000, source: 1 })).toThrow(
      'LC_GRP_V_CH_USR: group: 65536 does not fit in 16 bits',
    ));
});

describe('trunking blocks', () => {
  it('give channels their frequencies once the identifier is known', () => {
    const bands = new BandPlan();
    const read = (...blocks: string[]) =>
      messagesOf({ nac: 1, unit: 'TSDU', blocks: blocks.map(fromHex) }, 'outbound', bands).map(
        describeMessage,
      );
    expect(read('800000100A00C80003E9', '3D001325E03209157562', '800000100A00C80003E9')).toEqual([
      'GRP_V_CH_GRANT channel=1-10 group=200 source=1001',
      'IDEN_UP identifier=1 bandwidthHz=12500 offsetHz=30000000 spacingHz=6250 baseHz=762006250',
      'GRP_V_CH_GRANT channel=1-10(762.06875 MHz) group=200 source=1001',
    ]);
    read('3D000322D0320A2510A2', '3400259900320487AB00');
    expect(bands.resolve({ identifier: 0, number: 171 })).toEqual({
      frequencyHz: 852_075_000,
      inboundHz: 807_075_000,
    });
    expect(bands.resolve({ identifier: 2, number: 276 })).toEqual({
      frequencyHz: 381_725_000,
      inboundHz: 391_725_000,
    });
  });

  it('fill 64 bits each, and read back as they are written', () =>
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 8, maxLength: 8 }), (body) => {
        for (const { opcode, direction, type } of TRUNKING) {
          const message = decodeTsbk(Uint8Array.of(opcode, 0, ...body), direction);
          const octets = encodeTsbk(message);
          expect([message.type, octets[9]]).toEqual([type, body[7]]);
          expect(decodeTsbk(octets, direction)).toEqual(message);
        }
      }),
      { seed: 25, numRuns: 20 },
    ));
});
