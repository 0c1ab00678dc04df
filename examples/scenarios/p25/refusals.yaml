name: What does not cross between P25 and NXDN
seconds: 28
planFile: ../plans/p25.yaml
air: { model: frames }
radios:
  - { id: 1001, site: 2, group: 200, fullRate: true, key: { cipher: scramble, octets: '1234' } }
  - { id: 1002, site: 2, group: 201 }
p25:
  radios:
    - { id: 4270001, site: 1, channel: 9, group: 7455, ciphered: true }
    - { id: 4270002, site: 1, channel: 9, group: 7455, ciphered: true }
    - { id: 4270003, site: 1, channel: 9, group: 7456 }
    - { id: 4270004, site: 1, channel: 9, group: 7456 }
    - { id: 4270005, site: 1, channel: 9, group: 7455 }
  script:
    - { at: 2, radio: 4270001, talk: 1 }
    - { at: 10, radio: 4270003, talk: 1 } # its group is at half rate, and there is no vocoder
    - { at: 24, radio: 4270005, talk: 1 }
script:
  - { at: 5, radio: 1001, talk: 1, fullRate: true }
  - { at: 14, radio: 1002, talk: 1 }
  - { at: 19, radio: 1002, talk: 1, to: 1903 }
changes:
  - { at: 22, unit: 1905, enabled: false }
expect:
  - { site: 2, never: [VCALL source=1901, VCALL source=1903, VCALL source=1905], sees: [DISC out @19.5-21] }
  - site: 1
    never: [LC_GRP_V_CH_USR source=101001, LC_GRP_V_CH_USR source=101002, LC_UU_V_CH_USR]
  - { radio: 4270002, hears: 4270001 }
  - { radio: 4270004, hears: 4270003 }
  - { radio: 4270003, displays: [call ended] }
  - { radio: 4270005, displays: [call ended] }
  - radio: controller
    displays:
      - '1901 did not cross: it is ciphered'
      - '1001 did not cross: it is ciphered'
      - '1903 did not cross: the call is at half rate: there is no vocoder'
      - '1002 did not cross: the call is at half rate: there is no vocoder'
      - '1002 did not cross: the call is at half rate: there is no vocoder'
      - '1905 did not cross: the radio is disabled'
