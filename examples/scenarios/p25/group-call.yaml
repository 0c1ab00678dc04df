name: A talkgroup with P25 radios in it
seconds: 20
planFile: ../plans/p25.yaml
air: { ebN0Db: 22, offsetHz: 300 }
radios:
  - { id: 1001, site: 2, group: 200, fullRate: true }
p25:
  radios:
    - { id: 4270002, site: 1, channel: 9, group: 7455 }
    - { id: 5550001, site: 1, channel: 9, group: 7455 } # not in the map
    - { id: 5550002, site: 1, channel: 9, group: 7455, nac: 0x293 }
  script:
    - { at: 2, radio: 4270002, talk: 2 }
    - { at: 11, radio: 5550001, talk: 3 }
    - { at: 14.2, radio: 5550001, hangUp: true }
    - { at: 17, radio: 5550002, talk: 1 }
script:
  - { at: 5.3, radio: 1001, talk: 2, fullRate: true }
expect:
  - site: 2
    sees:
      - VCALL_ASSGN source=1902 destination=200 mode=9600-EFR
      - VCALL out source=1902
      - VCALL in source=1001
      - DISC
      - VCALL out source=1900
      - PROP_FORM out
      - DISC @14.5-15.9 # without the hold time
    never: [VCALL_ASSGN source=1001, VCALL_ASSGN @16-20]
  - site: 1
    sees:
      - LC_GRP_V_CH_USR in source=4270002
      - LC_GRP_V_CH_USR out source=4270002
      - LC_NET_STS_BCST wacn=0xABCDE system=0x123 via=LDU1
      - LC_RFSS_STS_BCST site=1 via=TDULC
      - LC_SYS_SRV_BCST available=network-active
      - LC_CH_ID_UPDT baseHz=460125000 offsetHz=5000000
      - HEADER out group=7455
      - LC_GRP_V_CH_USR out group=7455 source=101001
      - LC_CALL_TRM_CAN out
    never: [LC_GRP_V_CH_USR out source=5550002]
  - { radio: 1001, hears: 4270002 }
  - { radio: 1001, hears: 5550001 }
  - { radio: 4270002, hears: 1001, displays: [call from 101001, call ended, call from 5550001, call ended] }
  - { radio: 5550001, hears: 4270002 }
