/** Every layer 3 message, as its link, its octets and its fields. */
import { fromHex, LINKS } from '../src/layer3';

export const [IN, OUT, T_IN, T_OUT] = LINKS;
const home = { category: 'local', system: 100 };
const location = { ...home, site: 1 };
export const group = { callType: 'conference', source: 1001, destination: 200 };
export const unit = { callType: 'individual', source: 1001, destination: 1002 };
export const voice = { mode: '4800-EHR' };
export const foreign = { interSystem: true, location: { of: 'destination', home } };
const iv = fromHex('ABCDEF1234567890');

// The octets are worked out from the layouts of TS 1-A §6.4, not by the encoder.
export const VECTORS = [
  [
    T_IN,
    '01 00 22 0002 0000 00',
    { type: 'VCALL', callType: 'conference', mode: '9600-EHR', source: 2, destination: 0 },
  ],
  [
    T_OUT,
    '01 80 33 03E9 00C8 C5',
    { type: 'VCALL', ...group, emergency: true, duplex: true, mode: '9600-EFR', cipher: 'AES', keyId: 5 },
  ],
  [IN, '01 00 20 03E9 00C8', { type: 'VCALL_REQ', ...group, ...voice }],
  [IN, '01 40 80 03E9 03EA 420064', { type: 'VCALL_REQ', ...unit, ...voice, ...foreign }],
  [
    IN,
    '01 00 E0 03E9 FFF1 07',
    { type: 'VCALL_REQ', ...voice, callType: 'speed-dial', source: 1001, destination: 0xfff1, speedDial: 7 },
  ],
  [
    IN,
    '01 00 C0 03E9 FFF1 5551234ABCF1000000',
    {
      type: 'VCALL_REQ',
      ...voice,
      callType: 'interconnect',
      source: 1001,
      destination: 0xfff1,
      digits: '55512340*#A',
    },
  ],
  [
    OUT,
    '01 00 20 FFF0 03E9 30',
    { type: 'VCALL_RESP', ...group, ...voice, source: 0xfff0, destination: 1001, cause: 0x30 },
  ],
  [OUT, '02 20 80 03E9 03EA', { type: 'VCALL_REC_REQ', ...unit, ...voice, priorityPaging: true }],
  [
    OUT,
    '02 00 C0 FFF1 03EA 9110000000000000000000',
    {
      type: 'VCALL_REC_REQ',
      ...voice,
      callType: 'interconnect',
      source: 0xfff1,
      destination: 1002,
      digits: '911',
    },
  ],
  [IN, '02 00 80 03E9 03EA 10', { type: 'VCALL_REC_RESP', ...unit, ...voice, cause: 0x10 }],
  [T_IN, '03 ABCDEF1234567890', { type: 'VCALL_IV', iv }],
  [IN, '03 00 80 03E9 03EA', { type: 'VCALL_CONN_REQ', ...unit, ...voice }],
  [OUT, '03 00 80 03E9 03EA 30', { type: 'VCALL_CONN_RESP', ...unit, ...voice, cause: 0x30 }],
  [OUT, '04 00 20 03E9 00C8 1002', { type: 'VCALL_ASSGN', ...group, ...voice, callTimerS: 60, channel: 2 }],
  [
    OUT,
    '04 40 80 03E9 03EA 352C 420064 EA60',
    {
      type: 'VCALL_ASSGN',
      ...unit,
      ...voice,
      ...foreign,
      callTimerS: 210,
      channel: 300,
      temporaryUnit: 60000,
    },
  ],
  [
    T_OUT,
    '05 00 20 03E9 00C8 6BFF',
    { type: 'VCALL_ASSGN_DUP', ...group, ...voice, callTimerS: 600, channel: 1023 },
  ],
  [T_OUT, '07 00 20 03E9 00C8 80', { type: 'TX_REL_EX', ...group, transmitPermitted: true }],
  [T_IN, '08 00 40 03E9 00C8', { type: 'TX_REL', ...group, callType: 'unspecified' }],
  [
    T_IN,
    '09 00 82 03E9 03EA 81 A3 9D01 ABCDEF1234567890',
    {
      type: 'DCALL',
      format: 'header',
      ...unit,
      bitRate: 9600,
      cipher: 'DES',
      keyId: 1,
      iv,
      packet: {
        confirmed: true,
        selectiveRetry: true,
        blocks: 4,
        padOctets: 19,
        firstFragment: true,
        fragmentCount: 257,
      },
    },
  ],
  [IN, '09 00 20 03E9 00C8', { type: 'DCALL_REQ', ...group, bitRate: 4800 }],
  [OUT, '09 00 80 03E9 03EA 15', { type: 'DCALL_RESP', ...unit, bitRate: 4800, cause: 0x15 }],
  [OUT, '0A 00 80 03E9 03EA', { type: 'DCALL_REC_REQ', ...unit, bitRate: 4800 }],
  [IN, '0A 00 80 03E9 03EA 16', { type: 'DCALL_REC_RESP', ...unit, bitRate: 4800, cause: 0x16 }],
  [
    T_IN,
    '0B 27' + '5A'.repeat(20),
    { type: 'DCALL', format: 'data', frameNumber: 2, blockNumber: 7, data: fromHex('5A'.repeat(20)) },
  ],
  [
    T_IN,
    '0C 00 80 03E9 03EA 1302 8001',
    {
      type: 'DCALL_ACK',
      ...unit,
      bitRate: 4800,
      response: 'selective-retry',
      fragmentCount: 258,
      errorBlocks: [15, 0],
    },
  ],
  [
    OUT,
    '0D 00 20 03E9 00C8 0003',
    { type: 'DCALL_ASSGN_DUP', ...group, bitRate: 4800, callTimerS: 0, channel: 3 },
  ],
  [
    OUT,
    '0E 00 20 03E9 00C8 0403',
    { type: 'DCALL_ASSGN', ...group, bitRate: 4800, callTimerS: 15, channel: 3 },
  ],
  [T_OUT, '0F 00 20 03E9 00C8 0001', { type: 'HEAD_DLY', ...group, delayFrames: 1 }],
  [OUT, '10', { type: 'IDLE' }],
  [T_IN, '11 00 80 03E9 03EA 14', { type: 'DISC_REQ', ...unit, cause: 0x14 }],
  [OUT, '11 40 80 03E9 03EA 20 420064', { type: 'DISC', ...unit, ...foreign, cause: 0x20 }],
  [OUT, '17 C5 4B31414243', { type: 'DST_ID_INFO', start: true, end: true, count: 5, text: 'K1ABC' }],
  [
    OUT,
    '18 400C81 4922 33C0 000000 000000 01 000400',
    {
      type: 'SITE_INFO',
      location,
      structure: {
        broadcastFrames: 1,
        pagingGroups: 1,
        pagingFrames: 2,
        multipurposeFrames: 2,
        iterations: 2,
      },
      services: ['location-registration', 'group-registration', 'voice', 'data', 'short-data', 'status'],
      version: 1,
      adjacentSites: 0,
      firstControlChannel: 1,
    },
  ],
  [
    OUT,
    '19 800507 8010 C39C01',
    {
      type: 'SRV_INFO',
      location: { category: 'regional', system: 5, site: 7 },
      services: ['multi-site', 'ip'],
      restriction: {
        access: true,
        maintenance: true,
        accessCycleFrames: 60,
        accessGroups: [4, 1],
        registrationBarred: true,
        callsBarred: true,
        isolated: true,
      },
    },
  ],
  [
    OUT,
    '1A 005FFE 812C 0002',
    {
      type: 'CCH_INFO',
      location: { category: 'global', system: 5, site: 4094 },
      notice: 'current',
      firstChannel: 300,
      secondChannel: 2,
    },
  ],
  [
    OUT,
    '1B 400C82 040B 400C83 092C',
    {
      type: 'ADJ_SITE_INFO',
      sites: [
        { location: { ...home, site: 2 }, siteNumber: 1, channel: 11 },
        { location: { ...home, site: 3 }, siteNumber: 2, channel: 300 },
      ],
    },
  ],
  [T_OUT, '1C 400C81 80 10000000', { type: 'FAIL_STAT_INFO', location, mode: 'failsoft', callTimerS: 60 }],
  [
    IN,
    '20 020064 03E9 00C8 0028 01',
    {
      type: 'REG_REQ',
      home,
      source: 1001,
      group: 200,
      subscriber: { station: 'mobile', access: 'simplex', bitRates: '4800', codecs: 'EHR' },
      version: 1,
    },
  ],
  [OUT, '20 020064 03E9 00C8 01', { type: 'REG_RESP', home, destination: 1001, group: 200, cause: 1 }],
  [
    OUT,
    '20 400280 03E9 00C8 01 EA60 EA61',
    {
      type: 'REG_RESP',
      visitor: true,
      home: { category: 'global', system: 5 },
      destination: 1001,
      group: 200,
      cause: 1,
      visitorUnit: 60000,
      visitorGroup: 60001,
    },
  ],
  [
    IN,
    '22 840028 03E9',
    { type: 'REG_C_REQ', emergency: true, home: { category: 'regional', system: 5 }, source: 1001 },
  ],
  [OUT, '22 020064 03E9 08', { type: 'REG_C_RESP', home, destination: 1001, cause: 8 }],
  [OUT, '23 020064 03E9', { type: 'REG_COMM', home, destination: 1001 }],
  [IN, '24 80 03E9 00C8', { type: 'GRP_REG_REQ', emergency: true, source: 1001, group: 200 }],
  [
    OUT,
    '24 40 03E9 00C8 01 EA61',
    { type: 'GRP_REG_RESP', visitor: true, destination: 1001, group: 200, cause: 1, visitorGroup: 60001 },
  ],
  [
    OUT,
    '28 40 FFF0 03E9 1234 420064',
    {
      type: 'AUTH_INQ_REQ',
      withLocation: true,
      source: 0xfff0,
      destination: 1001,
      parameter: 0x1234,
      location: foreign.location,
    },
  ],
  [
    IN,
    '29 00 03E9 FFF0 01020304050607',
    { type: 'AUTH_INQ_RESP', source: 1001, destination: 0xfff0, value: fromHex('01020304050607') },
  ],
  [IN, '30 00 88 03E9 03EA', { type: 'STAT_INQ_REQ', ...unit, confirmed: true }],
  [OUT, '31 00 80 03E9 03EA 01 2A', { type: 'STAT_INQ_RESP', ...unit, cause: 1, status: 42 }],
  [T_IN, '32 80 20 03E9 00C8 00 E1', { type: 'STAT_REQ', ...group, emergency: true, status: 0xe1 }],
  [OUT, '33 00 80 03E9 03EA 02', { type: 'STAT_RESP', ...unit, cause: 2 }],
  [
    IN,
    '34 00 A4 03E9 03EA 801E',
    {
      type: 'REM_CON_REQ',
      target: 'unit',
      confirmed: true,
      command: 'monitor',
      source: 1001,
      destination: 1002,
      silent: true,
      monitorS: 30,
    },
  ],
  [
    OUT,
    '34 00 00 03E9 00C8 8000',
    {
      type: 'REM_CON_REQ',
      target: 'group',
      command: 'stun',
      source: 1001,
      destination: 200,
      receiveBarred: true,
    },
  ],
  [
    OUT,
    '34 00 82 03E9 03EA 0000',
    { type: 'REM_CON_REQ', target: 'unit', command: 'kill', source: 1001, destination: 1002 },
  ],
  [
    OUT,
    '35 00 81 03E9 03EA 00 01',
    { type: 'REM_CON_RESP', target: 'unit', command: 'revive', source: 1001, destination: 1002, cause: 1 },
  ],
  [
    IN,
    '38 00 80 03E9 03EA 00 822C',
    {
      type: 'SDCALL_REQ',
      format: 'header',
      ...unit,
      bitRate: 4800,
      packet: { confirmed: true, blocks: 3, padOctets: 5, firstFragment: true },
    },
  ],
  [
    IN,
    '39 11' + '5A'.repeat(14),
    { type: 'SDCALL_REQ', format: 'data', frameNumber: 1, blockNumber: 1, data: fromHex('5A'.repeat(14)) },
  ],
  [
    T_IN,
    '39 00' + '5A'.repeat(8),
    { type: 'SDCALL_REQ', format: 'data', frameNumber: 0, blockNumber: 0, data: fromHex('5A'.repeat(8)) },
  ],
  [IN, '3A ABCDEF1234567890', { type: 'SDCALL_IV', iv }],
  [OUT, '3B 00 80 03E9 03EA 08', { type: 'SDCALL_RESP', ...unit, bitRate: 4800, cause: 8 }],
  [T_OUT, '3F 68 82041444495350', { type: 'PROP_FORM', manufacturer: 0x68, data: fromHex('82041444495350') }],
];

const direct = { bandwidthHz: 12_500, outbound: 0x4321, inbound: 0x1234 };
export const DFA_VECTORS = [
  [
    OUT,
    '04 00 20 03E9 00C8 11 4321 1234',
    { type: 'VCALL_ASSGN', ...group, ...voice, callTimerS: 60, direct },
  ],
  [
    OUT,
    '1A 400C81 8D 4321 1234 00 0001 0002',
    {
      type: 'CCH_INFO',
      location,
      notice: 'current',
      hasFirst: true,
      hasSecond: true,
      firstDirect: direct,
      secondDirect: { bandwidthHz: 6_250, outbound: 1, inbound: 2 },
    },
  ],
  [
    OUT,
    '1B 400C81 05 4321',
    {
      type: 'ADJ_SITE_INFO',
      sites: [{ location, siteNumber: 1, direct: { bandwidthHz: 12_500, outbound: 0x4321 } }],
    },
  ],
];
