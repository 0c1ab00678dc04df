import type {
  ConsoleAddress,
  ConsoleCall,
  ConsoleChange,
  ConsoleGroup,
  ConsoleMessage,
  ConsolePhonePatch,
  Named,
  TalkState,
} from '@talkpath/live-view';

const MAX_MESSAGES = 200;

export interface ConsoleState {
  /** The snapshot has come, and the link is alive. */
  open: boolean;
  /** Why it is not open, or what last went wrong with sound. */
  fault?: string;
  unit?: number;
  /** Absent until the service has said. */
  vocoder?: boolean;
  /** The browser lets the page make sound. */
  sounding: boolean;
  staleZones: number[];
  groups: Map<number, ConsoleGroup>;
  calls: Map<string, ConsoleCall>;
  /** Who spoke last on each group. */
  talkers: Map<number, Named>;
  /** Newest first. */
  messages: ConsoleMessage[];
  ringing: { caller: Named; emergency: boolean }[];
  /** Those in progress, and the last to end. */
  phonePatches: ConsolePhonePatch[];
  /** The present press, or the last if it failed. */
  talk?: { to: ConsoleAddress; state: TalkState | 'asking'; reason?: string };
}

export const CLOSED: ConsoleState = {
  open: false,
  sounding: false,
  staleZones: [],
  groups: new Map(),
  calls: new Map(),
  talkers: new Map(),
  messages: [],
  ringing: [],
  phonePatches: [],
};

const isTemporary = ({ joining }: ConsoleGroup) => joining === 'patch' || joining === 'multi-select';

export function withChanges(state: ConsoleState, changes: ConsoleChange[], reset: boolean): ConsoleState {
  const calls = new Map(reset ? [] : state.calls);
  const talkers = new Map(state.talkers);
  const groups = changes.some(({ group }) => group) ? new Map(state.groups) : state.groups;
  let { messages, ringing, phonePatches } = reset ? CLOSED : state;
  for (const { call, group, message, incoming, phonePatch } of changes) {
    if (phonePatch)
      phonePatches = phonePatches.some(({ patchId }) => patchId === phonePatch.patchId)
        ? phonePatches.map((held) => (held.patchId === phonePatch.patchId ? phonePatch : held))
        : [...phonePatches.filter(({ state }) => state !== 'ended'), phonePatch];
    if (call?.state === 'over') calls.delete(call.callId);
    else if (call) calls.set(call.callId, call);
    if (call?.state === 'talking' && call.to.group) talkers.set(call.to.group, call.unit);
    if (group) {
      const before = groups.get(group.id);
      if (before && isTemporary(before) && group.members.length === 0) groups.delete(group.id);
      else groups.set(group.id, { ...group, name: group.name || (before?.name ?? '') });
    }
    if (message) messages = [message, ...messages].slice(0, MAX_MESSAGES);
    if (incoming)
      ringing = [
        ...ringing.filter(({ caller }) => caller.id !== incoming.caller.id),
        ...(incoming.ringing ? [incoming] : []),
      ];
  }
  return { ...state, calls, talkers, groups, messages, ringing, phonePatches };
}
