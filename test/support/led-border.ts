import { Border } from '@talkpath/border';
import { homeRegisterOf, systemPlanSchema } from '@talkpath/system-plan';

/** A border whose partner is up, and a way to give it commands as the leader of its zone. */
export function ledBorder() {
  const plan = systemPlanSchema.parse({
    system: { code: 100 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
    partners: [{ number: 1, code: 7, unitIds: 9000, groupIds: 900 }],
  });
  const border = new Border(1, 0);
  const tell = (message) => border.message('core', { epoch: 1, session: 1, ...message }, 0);
  border.setPartnerUp(true);
  border.linkUp('core');
  tell({ type: 'plan', network: plan.network, home: homeRegisterOf(plan, 1) });
  tell({ type: 'lead' });
  return { border, command: (command) => tell({ type: 'command', command }) };
}
