import type { Layout } from '@talkpath/bit-layout';

/** One type number means different messages on each of these (TS 1-A §6.4.5). */
export const LINKS = ['control-inbound', 'control-outbound', 'traffic-inbound', 'traffic-outbound'] as const;
export type Link = (typeof LINKS)[number];

export const IN: readonly Link[] = ['control-inbound'];
export const OUT: readonly Link[] = ['control-outbound'];
export const TRAFFIC: readonly Link[] = ['traffic-inbound', 'traffic-outbound'];
export const TRAFFIC_OUT: readonly Link[] = ['traffic-outbound'];
export const ANY_IN: readonly Link[] = ['control-inbound', 'traffic-inbound'];
export const ANY_OUT: readonly Link[] = ['control-outbound', 'traffic-outbound'];

export interface Definition<Type extends string = string, L extends Layout = Layout> {
  type: Type;
  code: number;
  links: readonly Link[];
  /** What follows the first octet. */
  layout: L;
}

export const define = <Type extends string, L extends Layout>(
  code: number,
  type: Type,
  links: readonly Link[],
  layout: L,
): Definition<Type, L> => ({ type, code, links, layout });
