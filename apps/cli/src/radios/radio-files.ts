import type { Network } from '@talkpath/system-plan';

/** Reads each `SITE=FILE` of `up --radios`. A system of one site may leave the site out. */
export function radioFilesOf(given: string[], { sites }: Network): Map<number, string> {
  const files = new Map<number, string>();
  for (const text of given) {
    const named = /^(\d{1,4})=(.+)$/.exec(text);
    if (!named && sites.length > 1)
      throw new Error(`The system has ${sites.length} sites, so name one: --radios ${sites[0].code}=${text}`);
    const site = named ? Number(named[1]) : sites[0].code;
    if (!sites.some(({ code }) => code === site))
      throw new Error(`--radios ${text}: the system has no site ${site}`);
    if (files.has(site)) throw new Error(`--radios is given twice for site ${site}`);
    files.set(site, named ? named[2] : text);
  }
  return files;
}
