# yaml-language-server: $schema=../docs/schemas/sequence.schema.json
# A sliding load on the main output takes its own reflection out of the isolation.
# The load on P3 is not corrected: put your best one there.
name: Dual 30 dB coupler, sliding load
part: DUAL-30
revision: A

# The positions must turn the reflection through at least 120° at the lowest frequency.
sweep: { start: 2 GHz, stop: 4 GHz, points: 41, if-bandwidth: 300 Hz, power: 0 dBm }

steps:
  - connect: { P1: vna1, P4: vna2, P2: slider, P3: load }
    say: Connect the coupler, with the sliding load at its first position.
  - measure: isolation
    slide: P2
    positions: 6
  - connect: { P2: vna1, P4: vna2, P1: load, P3: load }
    say: Reverse the coupler.
  - measure: coupling

limits:
  - { quantity: coupling, nominal: 30 dB, tolerance: 1 dB }
  - { quantity: directivity, min: 22 dB }
