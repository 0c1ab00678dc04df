export type { UserWord } from './id-map';
export { SpokenOver } from './overs';
export { P25Modem } from './p25-modem';
export { Receivers } from './receivers';
