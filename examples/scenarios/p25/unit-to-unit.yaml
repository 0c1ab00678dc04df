name: Calls between a P25 radio and an NXDN radio
seconds: 26
planFile: ../plans/p25.yaml
air: { model: frames }
radios:
  - { id: 1001, site: 2, group: 200, fullRate: true }
p25:
  radios:
    - { id: 4270001, site: 1, channel: 9, group: 7455 }
    - { id: 4270002, site: 1, channel: 9, group: 7455 }
  script:
    - { at: 5.5, radio: 4270001, talk: 1, to: 101001 }
    - { at: 7, radio: 4270002, hangUp: true } # not its call
    - { at: 9, radio: 4270001, hangUp: true }
    - { at: 13, radio: 4270002, talk: 2, to: 101001 }
    - { at: 23, radio: 4270001, talk: 1, to: 4270002 }
script:
  - { at: 2, radio: 1001, talk: 1, to: 1901, fullRate: true } # which has not yet been heard
  - { at: 18, radio: 1001, talk: 1, fullRate: true }
  - { at: 20.5, radio: 1001, hangUp: true }
expect:
  - site: 2
    sees:
      - VCALL_ASSGN source=1001 destination=1901
      - VCALL out source=1901 destination=1001
      - DISC @10-10.5
      - VCALL_REC_REQ source=1902
      - VCALL out source=1902
    never: [DISC @0-9.9]
  - site: 1
    sees:
      - LC_UU_V_CH_USR out source=101001 target=4270001
      - LC_UU_V_CH_USR out source=101001 target=4270002
      - LC_CALL_TRM_CAN out @20.5-21.5
    never: [VCALL_ASSGN @23-26]
  - { radio: 1001, hears: 4270002 }
  - { radio: 1001, hears: 4270001, atLeast: 0.5, atMost: 0.5 }
  - { radio: 4270001, hears: 1001, atLeast: 0.5, atMost: 0.5 }
  - { radio: 4270002, hears: 1001, atLeast: 0.5, atMost: 0.5 }
  - { radio: 4270002, hears: 4270001, atLeast: 0.5, atMost: 0.5 }
