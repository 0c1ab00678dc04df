# Two NXDN sites. Site 1 also has a P25 repeater on channel 9.
system: { code: 100 }
sites:
  - code: 1
    controlChannel: 1
    trafficChannels: [2, 3]
    channels: [{ channel: 2, fullRate: true }, { channel: 3, fullRate: true }]
    neighbours: [2]
    p25:
      - channel: 9
        nac: 0x1F5
        groups: [{ p25: 7455, id: 200 }, { p25: 7456, id: 201 }]
        units: [{ p25: 4270001, id: 1901, count: 5 }]
        unmappedUnit: 1900
        unitOffset: 100000
        wacn: 0xABCDE
        system: 0x123
        outboundHz: 460125000
        inboundHz: 465125000
  - code: 2
    controlChannel: 11
    trafficChannels: [12, 13]
    channels: [{ channel: 12, fullRate: true }, { channel: 13, fullRate: true }]
    neighbours: [1]
units:
  - id: 1001-1010
  - { id: 1900, alias: Other P25 radio }
  - { id: 1901-1905, alias: 'P25 {id}' }
groups:
  - { id: 200, codec: full-rate }
  - { id: 201, codec: half-rate }
