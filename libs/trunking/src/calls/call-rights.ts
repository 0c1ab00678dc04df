import {
  ALL_GROUPS,
  isConsoleSite,
  isRadioSite,
  NETWORK_UNIT,
  type SiteId,
  TELEPHONE_UNIT,
  TRUNK_SITE,
} from '../ids';
import type { CallRequest } from '../link/messages';
import type { Refusal } from '../refusal';
import {
  refuseGroup,
  refuseIndividualAt,
  refuseMember,
  refuseNumber,
  refuseService,
  refuseUnit,
} from '../registers/access';
import type { Service } from '../registers/records';
import type { Registers } from '../registers/registers';
import { allows, refuseAtSite } from '../registers/site-denial';

type Asked = Pick<CallRequest, 'kind' | 'unit' | 'group' | 'callee' | 'codec' | 'digits'> & {
  emergency?: boolean;
};

export const isTelephoneCall = ({ unit, callee }: Pick<CallRequest, 'unit' | 'callee'>) =>
  callee !== undefined && (unit === TELEPHONE_UNIT || callee === TELEPHONE_UNIT);

export function serviceUsedBy(call: Asked): Service {
  if (call.codec === 'data') return 'data';
  if (call.kind !== 'individual') return 'group-call';
  return isTelephoneCall(call) ? 'telephone' : 'individual-call';
}

/** The rights of the group that a call is to. */
export function refuseCalledGroup(registers: Registers, call: Asked): Refusal | undefined {
  if (call.kind === 'individual' || call.group === ALL_GROUPS) return undefined;
  const services = [serviceUsedBy(call), ...(call.unit === TELEPHONE_UNIT ? (['telephone'] as const) : [])];
  const barred = services.some((service) => registers.group(call.group)?.barred.includes(service));
  return refuseGroup(registers, call.group) ?? (barred ? 'group-barred' : undefined);
}

/** Whether a group's own site list keeps its ordinary calls from a site. */
export function isClosedTo(registers: Registers, { group, emergency }: Asked, site: SiteId): boolean {
  return !emergency && isRadioSite(site) && !allows(registers.group(group)?.sites, site);
}

/** The rights that `call.unit` needs to talk, whether by request or by talkback. */
export function refuseCaller(registers: Registers, call: Asked, site: SiteId): Refusal | undefined {
  const { unit, group, kind, emergency = false } = call;
  // Only the trunk speaks for the telephone, and for nobody else.
  if (unit === TELEPHONE_UNIT || site === TRUNK_SITE) {
    const genuine = unit === TELEPHONE_UNIT && site === TRUNK_SITE && group !== ALL_GROUPS;
    return genuine ? refuseCalledGroup(registers, call) : 'unknown-unit';
  }
  if (isConsoleSite(site))
    return (
      (unit === NETWORK_UNIT && kind === 'conference' ? undefined : refuseUnit(registers, unit)) ??
      refuseCalledGroup(registers, call) ??
      (call.codec === 'half-rate' && registers.group(group)?.codec === 'full-rate'
        ? 'needs-full-rate'
        : undefined)
    );
  const toAll = kind === 'broadcast' && group === ALL_GROUPS;
  return (
    refuseUnit(registers, unit) ??
    (kind === 'individual' || toAll
      ? refuseIndividualAt(registers, unit, site, emergency)
      : (refuseMember(registers, unit, group) ??
        refuseAtSite(registers, 'group', { unit, group, site, emergency }) ??
        (emergency || allows(registers.group(group)?.talkers, unit) ? undefined : 'unit-barred'))) ??
    refuseService(registers, unit, [serviceUsedBy(call)], toAll ? ['system-call'] : []) ??
    (call.callee === TELEPHONE_UNIT && !emergency ? refuseNumber(registers, unit, call.digits) : undefined) ??
    refuseCalledGroup(registers, call)
  );
}
