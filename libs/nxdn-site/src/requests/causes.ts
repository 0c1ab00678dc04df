/** The cause on air for each of the core's reasons (TS 1-A §9.5). */
import { CALL_CAUSE, DISCONNECT_CAUSE, MOBILITY_CAUSE } from '@talkpath/nxdn-core';
import {
  type CallEnd,
  type CallRequest,
  type MobilityProcedure,
  type Refusal,
  TELEPHONE_UNIT,
  type Wait,
} from '@talkpath/trunking';

export const CALL_REFUSAL_CAUSE: Record<Refusal, number> = {
  'foreign-system': CALL_CAUSE.callerNotPermitted,
  'unknown-unit': CALL_CAUSE.callerNotPermitted,
  'unit-disabled': CALL_CAUSE.callerNotPermitted,
  'unit-not-at-site': CALL_CAUSE.callerNotPermitted,
  'unit-barred': CALL_CAUSE.callerNotPermittedForService,
  'unit-not-registered': CALL_CAUSE.unitNotRegistered,
  'unknown-group': CALL_CAUSE.groupNotPermitted,
  'group-disabled': CALL_CAUSE.groupNotPermitted,
  'group-not-at-site': CALL_CAUSE.groupNotPermitted,
  'not-a-member': CALL_CAUSE.groupNotPermitted,
  'group-barred': CALL_CAUSE.groupNotPermittedForService,
  'group-not-registered': CALL_CAUSE.groupNotRegistered,
  'group-busy': CALL_CAUSE.groupBusy,
  congested: CALL_CAUSE.congestion,
  'queue-timeout': CALL_CAUSE.queueInterrupted,
  cancelled: CALL_CAUSE.queueInterrupted,
  'core-unreachable': CALL_CAUSE.networkFailure,
  'unknown-callee': CALL_CAUSE.calledNotPermitted,
  'called-barred': CALL_CAUSE.calledNotPermittedForService,
  'called-not-registered': CALL_CAUSE.calledNotRegistered,
  'called-unreachable': CALL_CAUSE.networkFailure,
  'called-busy': CALL_CAUSE.calledBusy,
  'called-rejected': CALL_CAUSE.rejected,
  'no-response': CALL_CAUSE.noResponse,
  'caller-busy': CALL_CAUSE.callerBusy,
  'no-telephone': CALL_CAUSE.serviceUnavailable,
  'unit-not-served-here': CALL_CAUSE.callerNotPermittedForService,
  'group-not-served-here': CALL_CAUSE.groupNotPermittedForService,
  'number-barred': CALL_CAUSE.callerNotPermittedForService,
  'no-suitable-channel': CALL_CAUSE.channelUnavailable,
  'needs-full-rate': CALL_CAUSE.groupNotPermitted,
  'no-guest-id': CALL_CAUSE.congestion,
  'partner-unreachable': CALL_CAUSE.networkFailure,
  'nothing-to-call-back': CALL_CAUSE.rejected,
  'too-many-call-backs': CALL_CAUSE.congestion,
  'unknown-number': CALL_CAUSE.calledNotPermitted,
  'no-vocoder': CALL_CAUSE.serviceUnavailable,
  'pbx-failed': CALL_CAUSE.networkFailure,
};

export const RELEASE_CAUSE: Record<CallEnd, number> = {
  'hold-expired': DISCONNECT_CAUSE.controllerTimer,
  'no-traffic': DISCONNECT_CAUSE.controllerTimer,
  'time-limit': DISCONNECT_CAUSE.controllerTimer,
  cancelled: DISCONNECT_CAUSE.user,
  revoked: DISCONNECT_CAUSE.otherFromController,
  'site-lost': DISCONNECT_CAUSE.networkFailure,
  'hung-up': DISCONNECT_CAUSE.telephone,
  'pre-empted': DISCONNECT_CAUSE.channelUnavailable,
  interrupted: DISCONNECT_CAUSE.otherFromController,
  moved: DISCONNECT_CAUSE.otherFromController,
  dispatcher: DISCONNECT_CAUSE.otherFromController,
};

export function waitCause(wait: Wait, { callee }: CallRequest): number {
  if (wait === 'answer') return callee === TELEPHONE_UNIT ? CALL_CAUSE.alertingLine : CALL_CAUSE.alertingUnit;
  if (wait === 'group') return CALL_CAUSE.queuedForGroup;
  return wait === 'line' ? CALL_CAUSE.queuedForLine : CALL_CAUSE.queuedForChannel;
}

export function mobilityCause(procedure: MobilityProcedure, refusal: Refusal | undefined): number {
  if (refusal === undefined) return MOBILITY_CAUSE.accepted;
  if (refusal === 'unit-not-registered') return MOBILITY_CAUSE.failed;
  if (refusal === 'core-unreachable' || refusal === 'partner-unreachable')
    return MOBILITY_CAUSE.networkFailure;
  if (refusal === 'congested' || refusal === 'no-guest-id') return MOBILITY_CAUSE.congestion;
  // A radio that a site turns away is not registered there, whichever list it is that bars it.
  const ofGroup =
    CALL_REFUSAL_CAUSE[refusal] === CALL_CAUSE.groupNotPermitted && refusal !== 'group-not-at-site';
  return ofGroup && procedure === 'register' ? MOBILITY_CAUSE.groupRefused : MOBILITY_CAUSE.refused;
}
