import { type TelephoneNumber, telephoneNumber } from '@talkpath/system-plan';
import { type NetworkPart, withNetwork } from './network';
import { replaced } from './subscribers';

export const numbers: NetworkPart<TelephoneNumber> = {
  noun: 'number',
  schema: telephoneNumber,
  keyFields: ['number'],
  itemsOf: ({ network }) => network.numbers ?? [],
  put: (plan, held, wanted) =>
    withNetwork(plan, { numbers: replaced(plan.network.numbers ?? [], held, wanted) }),
};
