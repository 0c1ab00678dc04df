import { stealWarning, stolenMsIn } from './steal';

test('reads the stolen time of all cores together', () => {
  const stat = 'cpu  926 794 328 498 12 0 15 228 7 3\ncpu0 463 397 164 249 6 0 7 114 7 3\n';
  expect(stolenMsIn(stat)).toBe(2_280);
});

test('warns from a tenth of a core', () => {
  expect(stealWarning(0.099)).toBe('');
  expect(stealWarning(0.1)).toContain('withheld 0.1 cores');
});
