import { isUrgent, type SiteEvent } from '@talkpath/trunking';

/** Whether somebody in an emergency waits for this to be read. */
export function isEmergency(event: SiteEvent): boolean {
  if (event.type === 'report') return event.waiting.some(({ emergency }) => emergency);
  return event.type === 'send' ? isUrgent(event.delivery) : 'emergency' in event && event.emergency === true;
}
