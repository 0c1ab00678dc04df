import type { TestPattern, Waveform } from '@talkpath/instruments';

export const WAVEFORMS: Record<Waveform, { name: string; widthHz: number; deviationHz: number }> = {
  nxdn4800: { name: 'NXDN at 4800 bps', widthHz: 6_250, deviationHz: 1_050 },
  nxdn9600: { name: 'NXDN at 9600 bps', widthHz: 12_500, deviationHz: 2_400 },
  p25: { name: 'P25', widthHz: 12_500, deviationHz: 1_800 },
};

export const PATTERNS: Record<TestPattern, string> = {
  deviation: 'Reference deviation',
  tone: '1031 Hz tone',
  silence: 'Silence',
  'full-rate-tone': '1011 Hz tone, full rate',
  'full-rate-silence': 'Silence, full rate',
};
