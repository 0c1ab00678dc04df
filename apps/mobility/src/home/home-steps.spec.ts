import { homeRegisterOf, systemPlanSchema } from '@talkpath/system-plan';
import { Registers } from '@talkpath/trunking';
import { homeChange } from './home-change';
import { homeSteps, STEP_RECORDS } from './home-steps';

const planOf = (units: string, groups: string) =>
  systemPlanSchema.parse({
    system: { code: 1 },
    sites: [{ code: 1, controlChannel: 1, trafficChannels: [2] }],
    units: [{ id: units }],
    groups: [{ id: groups }],
  });

it('reaches a large plan in bounded steps, of which only the last has its revision', async () => {
  const [held, revision] = [new Registers(), 1_800_000_000_000];
  held.apply({ home: homeRegisterOf(planOf('1-20', '1-5'), 1), visitors: [] });
  const plan = planOf('11-3000', '4-2500');
  const steps = homeSteps(await homeChange(held, { plan, revision }));
  expect(steps.map(({ units, groups }) => units.length + groups.length)).toEqual([
    STEP_RECORDS,
    STEP_RECORDS,
    1_475,
  ]);
  for (const home of steps) {
    expect(held.revision).toBeLessThan(revision);
    held.apply({ home, visitors: [] });
  }
  expect(JSON.stringify(held.snapshot().home)).toBe(JSON.stringify(homeRegisterOf(plan, revision)));
  expect(homeSteps(await homeChange(held, { plan, revision: revision + 1 }))).toMatchObject([
    { revision: revision + 1, units: [], groups: [] },
  ]);
});

it('takes fewer radios in a step when they have long lists', () => {
  const plan = planOf('1-100', '1-1000');
  const groups = plan.groups.map(({ id }) => id);
  const whole = homeRegisterOf({ ...plan, units: plan.units.map((unit) => ({ ...unit, groups })) }, 9);
  expect(homeSteps(whole).map(({ units }) => units.length)).toEqual([25, 49, 26]);
});
