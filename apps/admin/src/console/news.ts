/** The dispatch API's messages in the page's terms. */
import type {
  ConsoleCall,
  ConsoleCallBack,
  ConsoleChange,
  ConsoleGroup,
  ConsolePhonePatch,
  Outcome,
  TalkState,
} from '@talkpath/live-view';
import { api } from '@talkpath/proto';
import { groupId, unitId } from '@talkpath/trunking';
import type { Directory } from '../live/directory';

const JOININGS: Record<number, ConsoleGroup['joining']> = {
  [api.Joining.PATCH]: 'patch',
  [api.Joining.MULTI_SELECT]: 'multi-select',
  [api.Joining.MULTIGROUP]: 'multigroup',
};

const CALL_STATES: Partial<Record<number, ConsoleCall['state']>> = {
  [api.CallState.QUEUED]: 'queued',
  [api.CallState.IDLE]: 'idle',
  [api.CallState.TALKING]: 'talking',
};

const PHONE_PATCH_STATES: Partial<Record<number, ConsolePhonePatch['state']>> = {
  [api.PhonePatchState.QUEUED]: 'queued',
  [api.PhonePatchState.DIALLING]: 'dialling',
  [api.PhonePatchState.CALLING]: 'calling',
  [api.PhonePatchState.CONNECTED]: 'connected',
};

export const TALK_STATES: Partial<Record<number, TalkState>> = {
  [api.TalkState.QUEUED]: 'queued',
  [api.TalkState.RINGING]: 'ringing',
  [api.TalkState.GRANTED]: 'granted',
  [api.TalkState.DONE]: 'done',
};

export const OUTCOMES: Partial<Record<number, Outcome>> = {
  [api.Outcome.SENT]: 'sent',
  [api.Outcome.DELIVERED]: 'delivered',
  [api.Outcome.DECLINED]: 'declined',
  [api.Outcome.HELD]: 'held',
  [api.Outcome.NO_REPLY]: 'no-reply',
};

export const groupOf = ({ group, alias, joining, members, marker }: api.Group): ConsoleGroup => ({
  id: group,
  name: alias,
  joining: JOININGS[joining],
  members,
  marker,
});

export function callBackOf(callBack: api.CallBack, directory: Directory): ConsoleCallBack {
  const { unit, wanted: { unit: callee = 0, group } = {}, requestTime, suspended, recalled } = callBack;
  return {
    unit: directory.unit(unitId(unit)),
    wanted: group === undefined ? { unit: callee } : { group },
    wantedName: (group === undefined ? directory.unit(unitId(callee)) : directory.group(groupId(group))).name,
    sinceMs: requestTime?.getTime() ?? Date.now(),
    state: recalled ? 'recalled' : suspended ? 'suspended' : 'waiting',
  };
}

export const changeOf = ({ call, group, message, incomingCall, phonePatch }: api.Change): ConsoleChange => ({
  phonePatch: phonePatch && {
    ...phonePatch,
    to: phonePatch.to ?? {},
    state: PHONE_PATCH_STATES[phonePatch.state] ?? 'ended',
  },
  call: call && {
    callId: call.callId,
    state: CALL_STATES[call.state] ?? 'over',
    to: call.to ?? {},
    unit: { id: call.unit, name: call.unitAlias },
    caller: call.caller,
    emergency: call.emergency,
  },
  group: group && groupOf(group),
  message: message && {
    from: { id: message.from, name: message.fromAlias },
    to: message.to ?? {},
    atMs: message.time?.getTime() ?? Date.now(),
    emergency: message.emergency,
    status: message.status,
    text: message.text,
    hex: message.text === undefined ? message.data?.toString('hex') : undefined,
    ciphered: message.ciphered,
  },
  incoming: incomingCall && {
    caller: { id: incomingCall.caller, name: incomingCall.callerAlias },
    emergency: incomingCall.emergency,
    ringing: incomingCall.ringing,
  },
});
