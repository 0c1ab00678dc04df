# A wideband stream over ZeroMQ, with `talkpath radios` at its far end. Nothing is radiated.
channels:
  - { channel: 1, outboundHz: 451012500, inboundHz: 456012500 }
  - { channel: 2, outboundHz: 451037500, inboundHz: 456037500 }
  - { channel: 3, outboundHz: 451062500, inboundHz: 456062500 }

radios:
  - name: wideband
    driver: stream
    transmit: true
    format: cf32
    sampleRate: 96000
    inbound: { zmq: 'tcp://127.0.0.1:5555' }
    outbound: { zmq: 'tcp://127.0.0.1:5556' }
    waits: true # leave this out for a flowgraph that ends in a device
