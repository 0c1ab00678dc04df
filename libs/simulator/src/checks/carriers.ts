import type { AirFrame } from './air-tap';

/** What a scenario may say about the frame that carried a message. */
export const CARRIERS = [
  ...[
    'BCCH',
    'paging',
    'multipurpose',
    'single',
    'dual',
    'normal-data',
    'idle-data',
    'common-data',
    'open',
    'reserved',
  ],
  ...['SHORT_CAC', 'LONG_CAC', 'RTCH', 'RTCH_C', 'RDCH', 'SACCH', 'FACCH1', 'FACCH2', 'UDCH'],
  ...['LDU1', 'TDULC'],
  ...[1, 2, 3, 4, 5, 6, 7].map((group) => `paging${group}`),
];

/** Those that hold for the message at `index`. */
export function carriersOf({ frame, role, messages }: AirFrame, index: number): string[] {
  switch (frame.kind) {
    case 'control-inbound':
      return [frame.format === 'long' ? 'LONG_CAC' : 'SHORT_CAC'];
    case 'control-outbound': {
      const place =
        role?.kind === 'paging'
          ? ['paging', `paging${role.pagingGroup}`]
          : [role?.kind === 'broadcast' ? 'BCCH' : 'multipurpose'];
      return [
        ...place,
        frame.cac?.dual ? 'dual' : 'single',
        `${frame.dataFlag}-data`,
        frame.collision?.idle ? 'open' : 'reserved',
      ];
    }
    case 'data':
      return [frame.rfChannel, frame.channel];
    case 'voice': {
      const fast = frame.halves.filter((half) => half.kind === 'facch1' && half.octets).length;
      return [frame.rfChannel, index >= messages.length - fast ? 'FACCH1' : 'SACCH'];
    }
  }
}
