import { isDeepStrictEqual } from 'node:util';
import { record } from './record';

const same = { toWire: (value) => value, fromWire: (value) => value };

test('makes plain objects, strictly equal to literals', () => {
  const { toWire, fromWire } = record({ category: same, code: same });
  const system = { category: 'local', code: 200 };
  expect(isDeepStrictEqual(toWire(system), system)).toBe(true);
  expect(isDeepStrictEqual(fromWire(system), system)).toBe(true);
});
