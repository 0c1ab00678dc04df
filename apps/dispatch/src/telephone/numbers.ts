/** What the plan's numbers mean, and who may dial what. */
import type { RadioParty } from '@talkpath/site-link';
import { HIGHEST_ID, type Network } from '@talkpath/system-plan';
import {
  type CallRequest,
  groupId,
  type Refusal,
  refuseNumber,
  type Registers,
  unitId,
  type UnitId,
} from '@talkpath/trunking';

/** Without what people and exchanges put between digits. */
export const withoutSeparators = (number: string) => number.replace(/[ ().-]/g, '');

function partyOf(use: 'radio' | 'group', digits: string): RadioParty | undefined {
  const id = /^\d{1,5}$/.test(digits) ? Number(digits) : 0;
  if (id < 1 || id > HIGHEST_ID) return undefined;
  return use === 'radio' ? { callee: unitId(id) } : { group: groupId(id) };
}

/** A whole number comes before one that an ID follows, and of those the longest. */
export function reachedBy({ numbers = [] }: Network, called: string): RadioParty | 'over-dial' | undefined {
  const dialled = withoutSeparators(called);
  const begun = numbers.filter(({ number }) => dialled.startsWith(number));
  for (const { number, use, id } of begun.sort((a, b) => b.number.length - a.number.length)) {
    const rest = dialled.slice(number.length);
    if (use === 'over-dial' && !rest) return use;
    if (use !== 'radio' && use !== 'group') continue;
    const party = id === undefined ? partyOf(use, rest) : !rest && partyOf(use, `${id}`);
    if (party) return party;
  }
  return undefined;
}

/** A radio's ID, or * and a group's. */
export const overDialled = (keys: string): RadioParty | undefined =>
  keys.startsWith('*') ? partyOf('group', keys.slice(1)) : partyOf('radio', keys);

/** What the telephone shows, so that it can call back: the radio's direct number, or else its ID. */
export function numberOf({ numbers = [] }: Network, unit: UnitId): string {
  const ofRadios = numbers.filter(({ use }) => use === 'radio');
  const prefix = ofRadios.find(({ id }) => id === undefined)?.number ?? '';
  return ofRadios.find(({ id }) => id === unit)?.number ?? `${prefix}${unit}`;
}

/** What a radio's display can take of a caller's number, which may be any text. */
export const shownDigits = (caller: string): string | undefined =>
  /^\+?([\d*#]{1,22})$/.exec(withoutSeparators(caller))?.[1];

/** No rule can name a number that has a +, so only those who have no rules may dial one. */
export function refuseDialling(registers: Registers, unit: UnitId, number: string): Refusal | undefined {
  const { mayDial, mayNotDial } = registers.unit(unit) ?? {};
  if (number.startsWith('+') && (mayDial || mayNotDial?.length)) return 'number-barred';
  return refuseNumber(registers, unit, number);
}

/** The zone has checked digits against the radio's rules, but cannot know what a speed dial stands for. */
export function dialledBy(
  { numbers = [] }: Network,
  registers: Registers,
  { unit, digits, speedDial, emergency }: CallRequest,
): { number: string; refusal?: Refusal } {
  if (digits) return { number: digits };
  const entry = numbers.find(({ use, id }) => use === 'speed-dial' && id === speedDial);
  if (!entry) return { number: '', refusal: 'unknown-number' };
  const { number, unbarred } = entry;
  return { number, refusal: unbarred || emergency ? undefined : refuseDialling(registers, unit, number) };
}
