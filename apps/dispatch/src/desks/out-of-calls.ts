import { api } from '@talkpath/proto';
import {
  ALL_GROUPS,
  audienceOf,
  groupId,
  type GroupId,
  type Registers,
  type UnitId,
} from '@talkpath/trunking';
import type { CallBoard } from '../watch/call-board';
import { eventually } from './eventually';

const PATIENCE_MS = 15_000;
const POLL_MS = 100;

/** Whether a radio is on a traffic channel, as far as the network can tell. */
export function isInCall(board: CallBoard, registers: Registers, unit: UnitId): boolean {
  const { group: affiliated } = registers.visitors.get(unit) ?? {};
  const isParty = ({ caller, to }: api.Call) =>
    to?.group === undefined && (unit === caller || unit === to?.unit);
  return begun(board).some(isParty) || (affiliated !== undefined && hasCall(board, registers, affiliated));
}

export function hasCall(board: CallBoard, registers: Registers, heard: GroupId): boolean {
  return begun(board).some(
    ({ to: { group } = {} }) =>
      group !== undefined && (group === ALL_GROUPS || audienceOf(registers, groupId(group)).includes(heard)),
  );
}

const begun = ({ calls }: CallBoard) =>
  calls.all.flatMap(([, call]) => (call.state === api.CallState.QUEUED ? [] : call));

/**
 * A radio in a call does not hear the control channel. This waits for the call to end, and tries again if the radio
 * did not reply and has been in another meanwhile.
 */
export async function outOfCalls<Result extends { outcome: api.Outcome }>(
  inCall: () => boolean,
  attempt: () => Promise<Result>,
): Promise<Result> {
  const endMs = performance.now() + PATIENCE_MS;
  for (;;) {
    await eventually(() => !inCall(), endMs - performance.now(), POLL_MS);
    let distracted = false;
    const timer = setInterval(() => (distracted ||= inCall()), POLL_MS);
    const result = await attempt().finally(() => clearInterval(timer));
    const unheard = result.outcome === api.Outcome.NO_REPLY || result.outcome === api.Outcome.HELD;
    if (!unheard || !distracted || performance.now() >= endMs) return result;
  }
}
