import { ledBorder } from '../../../test/support/led-border';

it('passes on speech that came before the grant of its call', () => {
  const { border, command } = ledBorder();
  const passedOn = () =>
    border.takeEffects().flatMap(({ message }) => (message?.type === 'media' ? message.frame.sequence : []));
  for (const sequence of [0, 1]) border.relayed({ callId: 'a-1', talker: 5, transmission: 1, sequence });
  expect(passedOn()).toEqual([]);
  command({
    type: 'grant',
    role: 'late',
    callId: 'a-1',
    channel: 1,
    kind: 'conference',
    unit: 5,
    group: 200,
    groups: [],
  });
  expect(passedOn()).toEqual([0, 1]);
});
