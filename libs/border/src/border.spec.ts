import { homeRegisterOf, systemPlanSchema } from '@talkpath/system-plan';
import { Border } from '.';

it('passes on speech that came before the grant of its call', () => {
  const plan = systemPlanSchema.parse({
    system: { code: 100 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
    partners: [{ number: 1, code: 7, unitIds: 9000, groupIds: 900 }],
  });
  const border = new Border(1, 0);
  const tell = (message) => border.message('core', { epoch: 1, session: 1, ...message }, 0);
  const passedOn = () =>
    border.takeEffects().flatMap(({ message }) => (message?.type === 'media' ? message.frame.sequence : []));
  border.setPartnerUp(true);
  border.linkUp('core');
  tell({ type: 'plan', network: plan.network, home: homeRegisterOf(plan, 1) });
  tell({ type: 'lead' });

  for (const sequence of [0, 1]) border.relayed({ callId: 'a-1', talker: 5, transmission: 1, sequence });
  expect(passedOn()).toEqual([]);
  const leg = { callId: 'a-1', channel: 1, kind: 'conference', unit: 5, group: 200, groups: [] };
  tell({ type: 'command', command: { type: 'grant', role: 'late', ...leg } });
  expect(passedOn()).toEqual([0, 1]);
});
