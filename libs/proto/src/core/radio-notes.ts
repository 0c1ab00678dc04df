import type { Alarm, CallBack, CallBackTarget, RadioNotes } from '@talkpath/trunking';
import { flag, list, milliseconds, optional, refined, whole } from '../conversion/fields';
import { message } from '../conversion/messages';
import type * as wire from '../generated';
import { group, site, unit } from './elements';

export const alarm = message<Alarm, wire.Alarm>({
  sinceMs: milliseconds,
  site,
  group: optional(group),
  status: optional(whole(0, 0xff)),
});

export const callBackTarget = { callee: optional(unit), group: optional(group) };
export const namesOneParty = (target: CallBackTarget) =>
  (target.callee === undefined) !== (target.group === undefined);

export const callBack = refined(
  message<CallBack, wire.CallBack>({
    ...callBackTarget,
    sinceMs: milliseconds,
    suspended: flag,
    recalledAtMs: optional(milliseconds),
  }),
  'either a callee or a group',
  namesOneParty,
);

export const radioNotes = message<RadioNotes, wire.RadioNotes>({
  atMs: milliseconds,
  alarm: optional(alarm),
  alarmAtMs: optional(milliseconds),
  callBacks: list(callBack),
  guest: optional(
    message<NonNullable<RadioNotes['guest']>, wire.Guest>({ unit, group: optional(group), visiting: flag }),
  ),
});
