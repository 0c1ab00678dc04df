/** The commoner trunking blocks (TSBK) of the standard manufacturer. One opcode means different things each way. */
import { flag, type Layout, oneOf, spare, uint, when } from '@talkpath/bit-layout';
import type { BandPlan } from './band-plan';
import { type DecodedOf, type EncodableOf, named, readAs, type Unread, writeAs } from './definition';
import * as field from './fields';

const { channel, group, hex, octet, parties, serviceClass, serviceOptions, system, unit, wacn } = field;

export type Direction = 'inbound' | 'outbound';

const PROTECTED = 0x40;
const BLOCK_OCTETS = 10;

const going =
  (direction: Direction) =>
  <Type extends string, L extends Layout>(opcode: number, type: Type, layout: L) => ({
    direction,
    opcode,
    type,
    layout,
  });
const [inbound, outbound] = [going('inbound'), going('outbound')];

const _ = spare(8);
const source = unit;
const target = unit;
const result = oneOf(2, { 0: 'accepted', 1: 'failed', 2: 'denied', 3: 'refused' });
const serviceType = hex(6);
const reasoned = { valid: flag, _: spare(1), serviceType, reason: hex(8), information: hex(24) };
const registering = { emergency: flag, capability: uint(7) };
const identity = { wacn, system, source };

export const TRUNKING = [
  inbound(0x00, 'GRP_V_REQ', { ...serviceOptions, _: spare(16), group, source }),
  inbound(0x04, 'UU_V_REQ', { ...serviceOptions, _, ...parties }),
  inbound(0x05, 'UU_ANS_RSP', { ...serviceOptions, answer: hex(8), ...parties }),
  inbound(0x1f, 'CALL_ALRT_REQ', { _: spare(16), ...parties }),
  inbound(0x20, 'ACK_RSP_U', { _flags: spare(2), serviceType, _, ...parties }),
  inbound(0x23, 'CAN_SRV_REQ', { ...reasoned, source }),
  inbound(0x27, 'EMRG_ALRM_REQ', { _: spare(24), group, source }),
  inbound(0x28, 'GRP_AFF_REQ', { _: spare(12), system, group, source }),
  inbound(0x2b, 'U_DE_REG_REQ', { _, ...identity }),
  inbound(0x2c, 'U_REG_REQ', { ...registering, ...identity }),
  inbound(0x2d, 'LOC_REG_REQ', { ...registering, _, lra: octet, group, source }),

  outbound(0x00, 'GRP_V_CH_GRANT', { ...serviceOptions, channel, group, source }),
  outbound(0x02, 'GRP_V_CH_GRANT_UPDT', field.twoGroupChannels),
  outbound(0x03, 'GRP_V_CH_GRANT_UPDT_EXP', { ...serviceOptions, _, ...field.explicitChannel, group }),
  outbound(0x04, 'UU_V_CH_GRANT', { channel, ...parties }),
  outbound(0x05, 'UU_ANS_REQ', { ...serviceOptions, _, ...parties }),
  outbound(0x06, 'UU_V_CH_GRANT_UPDT', { channel, ...parties }),
  outbound(0x1f, 'CALL_ALRT', { _: spare(16), ...parties }),
  outbound(0x20, 'ACK_RSP_FNE', {
    valid: flag,
    extended: flag,
    serviceType,
    wacn: when(({ fields }) => fields.extended, wacn),
    system: when(({ fields }) => fields.extended, system),
    _: when(({ fields }) => !fields.extended, _),
    source: when(({ fields }) => !fields.extended, source),
    target,
  }),
  outbound(0x21, 'QUE_RSP', { ...reasoned, target }),
  outbound(0x24, 'EXT_FNCT_CMD', field.extendedFunction),
  outbound(0x27, 'DENY_RSP', { ...reasoned, target }),
  outbound(0x28, 'GRP_AFF_RSP', {
    global: flag,
    _: spare(5),
    result,
    announcementGroup: group,
    group,
    target,
  }),
  outbound(0x2b, 'LOC_REG_RSP', { _: spare(6), result, group, rfss: octet, site: octet, target }),
  outbound(0x2c, 'U_REG_RSP', { _: spare(2), result, system, source, workingAddress: unit }),
  outbound(0x2d, 'U_REG_CMD', { _: spare(16), ...parties }),
  outbound(0x2f, 'U_DE_REG_ACK', { _, ...identity }),
  outbound(0x34, 'IDEN_UP_VU', field.bandVu),
  outbound(0x38, 'SYS_SRV_BCST', {
    _,
    available: field.services,
    supported: field.services,
    requestPriority: octet,
  }),
  outbound(0x39, 'SCCB', field.secondaryControl),
  outbound(0x3a, 'RFSS_STS_BCST', { lra: octet, _: spare(3), connected: flag, ...field.siteAndChannel }),
  outbound(0x3b, 'NET_STS_BCST', { lra: octet, wacn, system, channel, serviceClass }),
  outbound(0x3c, 'ADJ_STS_BCST', { lra: octet, ...field.neighbourFlags, ...field.siteAndChannel }),
  outbound(0x3d, 'IDEN_UP', field.band),
] as const;

type Block = (typeof TRUNKING)[number];
type UnreadBlock = Unread<'TSBK_PROTECTED' | 'TSBK_UNKNOWN'>;

export type Tsbk = DecodedOf<Block> | UnreadBlock;
export type TsbkInit = EncodableOf<Block> | UnreadBlock;

/** `octets` are without the CRC. */
export function decodeTsbk(octets: Uint8Array, direction: Direction, bands?: BandPlan): Tsbk {
  if (octets.length !== BLOCK_OCTETS)
    throw new RangeError(`A trunking block has ${BLOCK_OCTETS} octets, not ${octets.length}`);
  const [first, manufacturer] = octets;
  const known = TRUNKING.find((each) => each.direction === direction && each.opcode === (first & 0x7f));
  if (known && manufacturer === 0) return readAs(known, octets.subarray(2), bands);
  const type = first & PROTECTED ? 'TSBK_PROTECTED' : 'TSBK_UNKNOWN';
  return { type, opcode: first & 0x3f, manufacturer, octets: octets.slice() };
}

/** The frame's encoder marks the last block. */
export function encodeTsbk(message: TsbkInit): Uint8Array {
  if ('octets' in message) return message.octets.slice();
  const known = named(TRUNKING, message.type);
  return writeAs(known, [known.opcode, 0], message, BLOCK_OCTETS);
}
