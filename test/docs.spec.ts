/** Whatever the manual points at exists: pages, headings, pictures and the files that its commands name. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './support/needs';

const PAGES = readdirSync(join(ROOT, 'docs'))
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`);
const ALL = ['README.md', ...PAGES];

const read = (page: string) => readFileSync(join(ROOT, page), 'utf8');
const proseOf = (page: string) => read(page).replace(/^ *```[^]*?```/gm, '');
const linksOf = (page: string) => proseOf(page).match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];

/** As GitHub makes them from headings. */
const anchorsOf = (page: string) =>
  (proseOf(page).match(/(?<=^#+ ).+/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function leadsSomewhere(page: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

it('has no broken link or anchor', () => {
  const broken = ALL.flatMap((page) =>
    linksOf(page)
      .filter((link) => !leadsSomewhere(page, link))
      .map((link) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});

it('names only files that exist', () => {
  // `setup` makes deploy/secrets.
  const path = /(?<=[\s`=])(?:apps|libs|examples|test|tools|helm|deploy(?!\/secrets))\/[\w./-]*[\w/]/g;
  const missing = ALL.flatMap((page) =>
    (read(page).match(path) ?? [])
      .filter((name) => !existsSync(join(ROOT, name)))
      .map((name) => `${page}: ${name}`),
  );
  expect(missing).toEqual([]);
});

it('lists every page in the README', () => {
  const listed = linksOf('README.md').map((link) => link.split('#')[0]);
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual([]);
});
