import * as nxdn from '@talkpath/nxdn-core';
import * as p25 from '@talkpath/p25-core';
import { z } from 'zod';
import { CARRIERS } from '../checks/carriers';
import type { LoggedMessage } from '../checks/message-log';

/** A message as a scenario names it: `VCALL_ASSGN destination=200 !emergency out ch1 via=paging @4.2-4.5 x3`. */
export interface Pattern {
  text: string;
  type: string;
  fields: { name: string; value: string | undefined; negated: boolean }[];
  direction?: 'inbound' | 'outbound';
  channel?: number;
  windowMs?: [number, number];
  times?: number;
  via: { carrier: string; negated: boolean }[];
}

function fieldsOf(name: string): string[] | undefined {
  const type = nxdn.MESSAGE_TYPES.find((known) => known === name);
  if (type) return nxdn.messageFields(type);
  return p25.MESSAGE_TYPES.includes(name) ? p25.messageFields(name) : undefined;
}

export const pattern = z.string().transform((text, context): Pattern => {
  const fail = (message: string) => context.addIssue({ code: 'custom', message });
  const [name, ...words] = text.trim().split(/\s+/);
  const type = name.toUpperCase();
  const known = fieldsOf(type);
  if (!known) {
    fail(`there is no message called ${name}`);
    return z.NEVER;
  }
  const parsed: Pattern = { text, type, fields: [], via: [] };
  for (const word of words) {
    const window = /^@(\d+(?:\.\d+)?)(?:-(\d+(?:\.\d+)?))?$/.exec(word);
    const [, negation, field, value] = /^(!?)([^=]*)(?:=(.*))?$/.exec(word) ?? [];
    if (word === 'in' || word === 'out') parsed.direction = `${word}bound`;
    else if (/^ch\d+$/.test(word)) parsed.channel = Number(word.slice(2));
    else if (/^x\d+$/.test(word)) parsed.times = Number(word.slice(1));
    else if (window) parsed.windowMs = [Number(window[1]) * 1000, Number(window[2] ?? window[1]) * 1000];
    else if (field === 'via' && CARRIERS.includes(value))
      parsed.via.push({ carrier: value, negated: negation === '!' });
    else if (field === 'via') fail(`via is one of ${CARRIERS.join(', ')}`);
    else if (known.includes(field)) parsed.fields.push({ name: field, value, negated: negation === '!' });
    else fail(`${type} has no field "${field}"; it has ${known.join(', ') || 'none'}`);
  }
  return parsed;
});

/** The times at which a logged message fits the pattern. */
export function matchTimes(
  { type, fields, direction, channel, windowMs, times, via }: Pattern,
  logged: LoggedMessage,
): number[] {
  const { message, text, atMs } = logged;
  if (message.type !== type || (direction ?? logged.direction) !== logged.direction) return [];
  if ((channel ?? logged.channel) !== logged.channel || (times ?? atMs.length) !== atMs.length) return [];
  const holds = ({ name, value, negated }: Pattern['fields'][number]) => {
    // A field is left out of the printed form when it is not set, and any one part of its value may be named.
    const printed = new RegExp(` ${name}(?:=((?:\\((?:[^()]|\\([^()]*\\))*\\))+|\\S+))?(?: |$)`).exec(text);
    const parts = printed?.[1]?.split(/[\s(),]+/) ?? [];
    return (printed !== null && (value === undefined || parts.includes(value))) !== negated;
  };
  if (!fields.every(holds)) return [];
  const [fromMs, toMs] = windowMs ?? [-Infinity, Infinity];
  const carried = (at: number) =>
    via.every(({ carrier, negated }) => logged.via[at].split(' ').includes(carrier) !== negated);
  return atMs.filter((timeMs, at) => timeMs >= fromMs - 1 && timeMs <= toMs + 1 && carried(at));
}
