import { type GroupId, isConsoleSite, isRadioSite, type SiteId, TRUNK_SITE } from '../ids';
import type { CallRequest, Codec } from '../link/messages';
import type { ZoneParts } from '../zone/parts';
import { needAt, radiosAt } from './call-sites';

/** Whether the site, and every radio there that the call is for, can use full-rate speech. */
export function takesFullRate(
  parts: ZoneParts,
  call: CallRequest,
  audience: GroupId[],
  site: SiteId,
): boolean {
  // The trunk asks for, or accepts, only a rate that it has a vocoder for.
  if (site === TRUNK_SITE) return call.codec === 'full-rate';
  // A console's vocoder may not have it, so a dispatcher is a party to it only by asking for it.
  if (isConsoleSite(site)) return call.callee === undefined || parts.registers.siteOf(call.callee) !== site;
  if (
    !isRadioSite(site) ||
    parts.pool.suitable({ ...needAt(parts, call, audience, site), fullRate: true }).length === 0
  )
    return false;
  return [...radiosAt(parts, call, audience, site)].every(
    (unit) => parts.registers.visitors.get(unit)?.fullRate,
  );
}

/** Full rate only if everyone can follow, unless the group allows nothing else. In a 4800 bps system it also means 9600 bps. */
export function chooseCodec(
  parts: ZoneParts,
  call: CallRequest,
  audience: GroupId[],
  sites: SiteId[],
): Codec {
  const policyOf = (group: GroupId) => parts.registers.group(group)?.codec;
  const policy = policyOf(call.group);
  if (call.codec === 'data') return 'data';
  if (audience.some((heard) => policyOf(heard) === 'half-rate')) return 'half-rate';
  if (policy === 'full-rate') return policy;
  const preferred = policy === 'dynamic' || call.codec === 'full-rate';
  return preferred && sites.every((site) => takesFullRate(parts, call, audience, site))
    ? 'full-rate'
    : 'half-rate';
}
