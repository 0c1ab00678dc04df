import type { Bridge } from '@talkpath/nxdn-site';
import {
  CLEAR,
  type Frame,
  type Message,
  mayUse,
  messagesOf,
  NO_UNIT,
  SYSTEM_UNIT,
  VOICE_FRAMES,
  type VoiceUnit,
} from '@talkpath/p25-core';
import type { IdMap, UserWord } from './id-map';
import type { Outbound } from './outbound';
import { RepeatedOver } from './overs';

/** A talker is lost when three LDUs in a row have not come. */
const LOST_MS = 600;
/** Speech waits for this long to learn who is talking, since not every LDU1 says. */
const MAX_UNNAMED_FRAMES = 6 * VOICE_FRAMES;

const USER_WORDS = new Set<Message['type']>([
  'LC_GRP_V_CH_USR',
  'LC_UU_V_CH_USR',
  'LC_TELE_INT_V_CH_USR',
  'LC_PROTECTED',
]);

interface Talker {
  heardAtMs: number;
  /** Until it has been repeated. */
  header?: Frame;
  word?: UserWord;
  ciphered: boolean;
  unsent: Uint8Array[];
  over?: RepeatedOver;
  /** Set once it is known whether the transmission crosses. */
  crossing?: { talk?: ReturnType<Bridge['talk']> };
}

const addressesOf = (word: UserWord) =>
  `${word.source} ${'group' in word ? word.group : `to ${word.target}`} ${word.emergency ?? false}`;

/** Follows the transmissions that a channel's receiver hears. It repeats them, and takes clear ones to the bridge. */
export class Inbound {
  private talker: Talker | undefined;

  constructor(
    private readonly bridge: Bridge,
    private readonly ids: IdMap,
    private readonly outbound: Outbound,
  ) {}

  get busy(): boolean {
    return this.talker !== undefined;
  }

  receive(frame: Frame, nowMs: number): void {
    if (frame.unit === 'PDU') return;
    if (frame.unit === 'TSDU') {
      for (const block of messagesOf(frame, 'inbound'))
        if (block.type === 'EMRG_ALRM_REQ')
          this.bridge.alarm(this.ids.heard(block.source), this.ids.groupOf(block.group));
      return;
    }
    const message = messagesOf(frame, 'inbound').find(({ type }) => mayUse(type, 'conventional-inbound'));
    if (frame.unit === 'TDU' || frame.unit === 'TDULC') {
      // A short transmission may be named by its terminator alone.
      if (this.talker && !this.talker.crossing && message) learn(this.talker, message);
      this.finish();
      return message?.type === 'LC_CALL_TRM_CAN' ? this.terminate(message.unit) : undefined;
    }
    const word = message && userWordOf(message);
    const known = this.talker?.crossing && this.talker.word;
    if (frame.unit === 'HDU' || (known && word?.source && addressesOf(word) !== addressesOf(known)))
      this.finish();
    const talker = (this.talker ??= { heardAtMs: nowMs, ciphered: false, unsent: [] });
    talker.heardAtMs = nowMs;
    if (message) learn(talker, message);
    if ('voice' in frame) this.speak(talker, message ? frame : { ...frame, block: undefined }, message);
    else talker.header = frame;
  }

  tick(nowMs: number): void {
    if (this.talker && nowMs - this.talker.heardAtMs > LOST_MS) this.finish();
  }

  private finish(): void {
    const { talker } = this;
    if (!talker) return;
    if (talker.unsent.length > 0) this.cross(talker, true);
    this.release(talker);
    this.talker = undefined;
  }

  private speak(talker: Talker, frame: Frame & VoiceUnit, message: Message | undefined): void {
    const emergency = talker.word?.emergency ?? false;
    if (!this.bridge.occupy({ emergency })) return this.release(talker);
    const over = talker.over ?? new RepeatedOver();
    over.emergency = emergency;
    if (!talker.over) this.outbound.add((talker.over = over));
    // A maker's own word, such as a talker alias, is passed on but does not stand for the talker afterwards.
    if (message && USER_WORDS.has(message.type)) over.user = frame.block;
    if (talker.header) over.push(talker.header);
    talker.header = undefined;
    over.push(frame.unit === 'LDU1' ? { ...frame, block: frame.block ?? over.user } : frame);
    talker.unsent = [...talker.unsent, ...frame.voice].slice(-MAX_UNNAMED_FRAMES);
    this.cross(talker, talker.unsent.length === MAX_UNNAMED_FRAMES);
  }

  /** With `evenUnnamed`, a talker that has given only its group goes as an unmapped radio. */
  private cross(talker: Talker, evenUnnamed: boolean): void {
    const { bridge, ids } = this;
    const { word, ciphered } = talker;
    if (!word || (word.source === NO_UNIT && !evenUnnamed)) return;
    if (!talker.crossing || (ciphered && talker.crossing.talk)) {
      talker.crossing?.talk?.end();
      talker.crossing = {};
      const parties = ids.partiesOf(word);
      if (parties && (parties.callee === undefined || bridge.reaches(parties.callee))) {
        const alias = word.source && ids.mapped(word.source) === undefined ? `P25 ${word.source}` : undefined;
        if (ciphered) bridge.refuse(parties.unit, 'it is ciphered');
        else talker.crossing.talk = bridge.talk(parties, alias);
      }
    }
    talker.crossing.talk?.push(talker.unsent);
    talker.unsent = [];
  }

  private release(talker: Talker): void {
    if (talker.over) talker.over.ended = true;
    talker.crossing?.talk?.end();
    Object.assign(talker, { over: undefined, crossing: undefined, header: undefined, unsent: [] });
    this.bridge.vacate();
  }

  private terminate(address: number): void {
    const named = address !== NO_UNIT && address < SYSTEM_UNIT;
    if (this.bridge.hangUp(named ? this.ids.heard(address) : undefined)) this.outbound.terminate();
  }
}

/** A header names the group, but not the talker. */
function userWordOf(message: Message): UserWord | undefined {
  if (message.type === 'HEADER') return { type: 'LC_GRP_V_CH_USR', group: message.group, source: NO_UNIT };
  return message.type === 'LC_GRP_V_CH_USR' || message.type === 'LC_UU_V_CH_USR' ? message : undefined;
}

function learn(talker: Talker, message: Message): void {
  const word = userWordOf(message);
  if (word && (word.source || !talker.word?.source)) talker.word = word;
  talker.ciphered ||=
    message.type === 'LC_PROTECTED' ||
    ('encrypted' in message && message.encrypted) ||
    ('algorithm' in message && message.algorithm !== CLEAR);
}
