# yaml-language-server: $schema=../docs/schemas/sequence.schema.json
# The application note's method on a two-port analyzer: isolation first, then the
# coupler is reversed for its coupling. This tests the reflected arm, P4.
name: Dual 30 dB coupler
part: DUAL-30
revision: A

sweep: { start: 100 MHz, stop: 1 GHz, points: 91, if-bandwidth: 1 kHz, power: 0 dBm }

steps:
  # P1 is the main input, P2 the main output, P3 coupled forward, P4 coupled reflected.
  # Both loads matter: what either reflects arrives at P4 as if it were leakage.
  - connect: { P1: vna1, P4: vna2, P2: load, P3: load }
  - measure: isolation
  - connect: { P2: vna1, P4: vna2, P1: load, P3: load }
    say: Reverse the coupler.
  - measure: coupling

limits:
  - { quantity: coupling, nominal: 30 dB, tolerance: 1 dB }
  - { quantity: coupling-flatness, max: 0.5 dB }
  - { quantity: directivity, min: 22 dB }

# The load and power for which each run states what a meter may show.
error-ranges: { vswr: 1.5, power: 100 W }
