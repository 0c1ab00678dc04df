/** docs/configuration.md states these. */
export const LIMITS = {
  fileBytes: 16 * 1024 * 1024,
  lines: 1_000_000,
  depth: 32,
  /** With every alias written out. */
  values: 2_000_000,
  problemsShown: 50,
  /** Past this many, the rest are not looked for. */
  problems: 10_000,
};

export const overLimit = (of: 'lines' | 'values') =>
  `the file is over the limit of ${LIMITS[of].toLocaleString('en')} ${of}`;
