/** The link control words of TIA-102.AABF-A §7.3, under the names of its table 2 and with the uses of its table 3. */
import { type Layout, spare, uint } from '@talkpath/bit-layout';
import type { BandPlan } from './band-plan';
import { type DecodedOf, type EncodableOf, named, readAs, type Unread, writeAs } from './definition';
import * as field from './fields';

const { channel, group, octet, parties, serviceClass, serviceOptions, system, unit, wacn } = field;

export const USES = [
  'trunked-inbound',
  'trunked-outbound',
  'conventional-inbound',
  'conventional-outbound',
] as const;
export type Use = (typeof USES)[number];

const TRUNKED: readonly Use[] = ['trunked-outbound'];
const OUTBOUND: readonly Use[] = ['trunked-outbound', 'conventional-outbound'];

const PROTECTED = 0x80;
const IMPLICIT = 0x40;
const WORD_OCTETS = 9;

/** `format` is the first octet. Without its SF bit, the standard manufacturer's ID follows. */
const word = <Type extends string, L extends Layout>(
  format: number,
  type: Type,
  uses: readonly Use[],
  layout: L,
) => ({
  head: format & IMPLICIT ? [format] : [format, 0],
  type,
  uses,
  layout,
});

const _ = spare(8);
const command = { wacn, system, target: unit };
const siteStatus = { lra: octet, _: spare(4), ...field.siteAndChannel };
const site = { rfss: octet, site: octet };

export const LINK_CONTROL = [
  word(0x00, 'LC_GRP_V_CH_USR', USES, { ...serviceOptions, _, group, source: unit }),
  word(0x42, 'LC_GRP_V_CH_UPDT', TRUNKED, field.twoGroupChannels),
  word(0x03, 'LC_UU_V_CH_USR', USES, { ...serviceOptions, ...parties }),
  word(0x44, 'LC_GRP_CH_UPDT_EXP', TRUNKED, { _, ...serviceOptions, group, ...field.explicitChannel }),
  word(0x45, 'LC_UU_ANS_REQ', TRUNKED, { _, ...serviceOptions, ...parties }),
  // In these two, `unit` is the source when inbound and the target when outbound.
  word(0x46, 'LC_TELE_INT_V_CH_USR', USES, {
    _,
    ...serviceOptions,
    _second: _,
    callTimerMs: field.callTimerMs,
    unit,
  }),
  word(0x4f, 'LC_CALL_TRM_CAN', USES, { _: spare(40), unit }),
  word(0x47, 'LC_TELE_INT_ANS_REQ', TRUNKED, { digits: field.digits(10), target: unit }),
  word(0x50, 'LC_GRP_AFF_Q', TRUNKED, { _: spare(16), ...parties }),
  word(0x51, 'LC_U_REG_CMD', TRUNKED, command),
  word(0x52, 'LC_AUTH_CMD', TRUNKED, command),
  word(0x53, 'LC_STS_Q', TRUNKED, { _: spare(16), ...parties }),
  word(0x54, 'LC_STA_UPDT', TRUNKED, { unitStatus: octet, userStatus: octet, ...parties }),
  word(0x55, 'LC_MSG_UPDT', TRUNKED, { message: uint(16), ...parties }),
  word(0x56, 'LC_CALL_ALRT', TRUNKED, { _: spare(16), ...parties }),
  word(0x57, 'LC_EXT_FNCT_CMD', TRUNKED, field.extendedFunction),
  word(0x58, 'LC_CH_ID_UPDT', OUTBOUND, field.band),
  word(0x59, 'LC_CH_ID_UPDT_EXP', TRUNKED, field.bandVu),
  word(0x60, 'LC_SYS_SRV_BCST', OUTBOUND, {
    _: spare(13),
    requestPriority: uint(3),
    available: field.services,
    supported: field.services,
  }),
  word(0x61, 'LC_SCCB', TRUNKED, field.secondaryControl),
  word(0x62, 'LC_ADJ_STS_BCST', OUTBOUND, siteStatus),
  word(0x63, 'LC_RFSS_STS_BCST', OUTBOUND, siteStatus),
  word(0x64, 'LC_NET_STS_BCST', OUTBOUND, { _, wacn, system, channel, serviceClass }),
  word(0x65, 'LC_P_PARM_BCST', TRUNKED, {
    _: spare(16),
    algorithm: field.hex(8),
    keyId: field.hex(16),
    target: unit,
  }),
  word(0x66, 'LC_SCCB_EXP', TRUNKED, { ...site, ...field.explicitChannel, serviceClass }),
  word(0x67, 'LC_ADJ_STS_BCST_EXP', TRUNKED, {
    lra: octet,
    transmitChannel: channel,
    ...site,
    receiveChannel: channel,
    ...field.neighbourFlags,
  }),
  word(0x68, 'LC_RFSS_STS_BCST_EXP', TRUNKED, {
    lra: octet,
    receiveChannel: channel,
    ...site,
    transmitChannel: channel,
    serviceClass,
  }),
  word(0x69, 'LC_NET_STS_BCST_EXP', TRUNKED, { wacn, system, ...field.explicitChannel }),
] as const;

type Word = (typeof LINK_CONTROL)[number];
type UnreadWord = Unread<'LC_PROTECTED' | 'LC_UNKNOWN'>;

export type LinkControl = DecodedOf<Word> | UnreadWord;
/** A word to send: flags and fields with defaults may be left out. */
export type LinkControlInit = EncodableOf<Word> | UnreadWord;

/** Table 3. It has no rule for a word that it does not list. */
export const mayUse = (type: string, use: Use): boolean =>
  LINK_CONTROL.find((each) => each.type === type)?.uses.includes(use) ?? true;

export function decodeLinkControl(octets: Uint8Array, bands?: BandPlan): LinkControl {
  if (octets.length !== WORD_OCTETS)
    throw new RangeError(`A link control word has ${WORD_OCTETS} octets, not ${octets.length}`);
  const known = LINK_CONTROL.find(({ head }) => head.every((value, at) => octets[at] === value));
  if (known) return readAs(known, octets.subarray(known.head.length), bands);
  const [format, second] = octets;
  return {
    type: format & PROTECTED ? 'LC_PROTECTED' : 'LC_UNKNOWN',
    opcode: format & 0x3f,
    manufacturer: format & IMPLICIT ? 0 : second,
    octets: octets.slice(),
  };
}

/** Throws a RangeError if a field does not fit, or if table 3 does not allow the word in `use`. */
export function encodeLinkControl(message: LinkControlInit, use?: Use): Uint8Array {
  if (use && !mayUse(message.type, use)) throw new RangeError(`${message.type} may not be sent ${use}`);
  if ('octets' in message) return message.octets.slice();
  const known = named(LINK_CONTROL, message.type);
  return writeAs(known, known.head, message, WORD_OCTETS);
}
