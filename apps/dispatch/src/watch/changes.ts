/** The engine's facts, as the API words them. */
import { type ConsoleMessage, userDataOf } from '@talkpath/console-site';
import { api } from '@talkpath/proto';
import { type GroupRecord, isUrgent } from '@talkpath/trunking';

const NO_CHANGE: api.Change = {
  call: undefined,
  transmission: undefined,
  affiliation: undefined,
  site: undefined,
  emergency: undefined,
  message: undefined,
  incomingCall: undefined,
  group: undefined,
  phonePatch: undefined,
};

export const changeOf = (change: Partial<api.Change>): api.Change => ({ ...NO_CHANGE, ...change });

export const addressOf = ({ group, callee }: { group: number; callee?: number }): api.Address =>
  callee === undefined ? { group } : { unit: callee };

export function groupOf(
  { id, alias, enabled, joins, members = [], codec }: GroupRecord,
  marker: boolean,
): api.Group {
  const { UNSPECIFIED, PATCH, MULTI_SELECT, MULTIGROUP } = api.Joining;
  const joining = joins === 'patch' ? PATCH : joins === 'multi-select' ? MULTI_SELECT : MULTIGROUP;
  return {
    group: id,
    alias,
    enabled,
    joining: members.length > 0 ? joining : UNSPECIFIED,
    members,
    marker,
    fullRate: codec === 'full-rate',
  };
}

export function messageOf(delivery: ConsoleMessage, fromAlias: string, time: Date): api.Message {
  const { from, unit, group, kind, value, packet, carried } = delivery;
  const data = carried?.data ?? (packet && userDataOf(packet));
  const ciphered = carried?.ciphered ?? Boolean(packet?.cipher);
  return {
    ...{ from, fromAlias, to: { unit, group }, time, emergency: isUrgent(delivery), ciphered },
    status: kind === 'status' ? value : undefined,
    data: data && Buffer.from(data),
    text: data && !ciphered ? textIn(data) : undefined,
  };
}

function textIn(data: Uint8Array): string | undefined {
  try {
    // Some radios pad a message with NULs.
    const text = new TextDecoder('utf-8', { fatal: true }).decode(data).replace(/\0+$/, '');
    return /^[\P{Cc}\t\r\n]+$/u.test(text) ? text : undefined;
  } catch {
    return undefined;
  }
}
