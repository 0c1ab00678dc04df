/** What each method takes, and how a dispatcher's list of groups limits it. */
import { status } from '@grpc/grpc-js';
import { mayUseGroup, type Permission, type Principal } from '@talkpath/access';
import type { api } from '@talkpath/proto';
import { type GroupId, type Registers, unitId, type UnitId } from '@talkpath/trunking';
import { ApiError } from './api-error';

export type Method = keyof typeof api.DispatchServiceService;

export const PERMISSION_FOR: Record<Method, Permission> = {
  getSession: 'account',
  listGroups: 'watch',
  listRadios: 'watch',
  watch: 'watch',
  listCallBacks: 'watch',
  listen: 'listen',
  talk: 'dispatch',
  answerCall: 'dispatch',
  endCall: 'dispatch',
  acknowledgeEmergency: 'dispatch',
  clearEmergency: 'dispatch',
  createPatch: 'dispatch',
  deletePatch: 'dispatch',
  setChannelMarker: 'dispatch',
  createPhonePatch: 'dispatch',
  deletePhonePatch: 'dispatch',
  sendStatus: 'dispatch',
  sendCallAlert: 'dispatch',
  sendText: 'dispatch',
  sendData: 'dispatch',
  checkRadio: 'dispatch',
  requestCallBack: 'dispatch',
  cancelCallBack: 'dispatch',
  stunRadio: 'control-radio',
  reviveRadio: 'control-radio',
  monitorRadio: 'control-radio',
  killRadio: 'kill-radio',
};

export const denied = (details: string) => new ApiError(status.PERMISSION_DENIED, details);

export const isPatch = ({ joins }: { joins?: string } = {}) => joins === 'patch' || joins === 'multi-select';

/** A patch or a multi-select is open to whoever may use all its members. */
export function requireGroup(principal: Principal, registers: Registers, group: GroupId): void {
  const record = registers.groups.get(group);
  const byMembers = isPatch(record) && record?.members?.every((member) => mayUseGroup(principal, member));
  if (!byMembers && !mayUseGroup(principal, group))
    throw denied(`${principal.name} may not use group ${group}`);
}

/** A dispatcher who is limited controls only the radios that are in one of those groups, or are listed for one. */
export function requireRadio(principal: Principal, registers: Registers, unit: UnitId): void {
  const groups = [registers.visitors.get(unit)?.group, ...(registers.unit(unit)?.groups ?? [])];
  if (principal.groups && !groups.some((group) => group !== undefined && mayUseGroup(principal, group)))
    throw denied(`radio ${unit} is in none of the groups of ${principal.name}`);
}

export function ownUnit({ name, unit }: Principal, registers: Registers): UnitId {
  if (unit === undefined)
    throw new ApiError(status.FAILED_PRECONDITION, `this needs a unit ID, and ${name} has none`);
  if (!registers.unit(unitId(unit))?.enabled)
    throw new ApiError(
      status.FAILED_PRECONDITION,
      `the unit ID of ${name}, ${unit}, is not provisioned or is disabled`,
    );
  return unitId(unit);
}
