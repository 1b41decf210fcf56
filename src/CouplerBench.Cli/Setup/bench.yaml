# yaml-language-server: $schema=schemas/bench.schema.json
# What stands on one bench. Every section is optional; paths are relative to this file.
# station: bench-1   # the computer's name unless given; no two in a plant may share one
database: results.db
# central: postgresql://station@db.example/couplerbench

instruments:
  vna:
    resource: "TCPIP::127.0.0.1::5025::SOCKET"   # `couplerbench sim` listens here. Paste your analyzer's address.
    # serial: MY00001234                         # any other analyzer is then refused
    # asset: EQ-114
    # calibration-due: 2031-06-30

# Every figure below describes the simulator. Replace them with your own before you
# measure a real coupler, or delete them: a bench without figures states no uncertainty.
loads:
  load: { return-loss: 46 dB }
  slider: { return-loss: 34 dB, residual: 55 dB }
  # load-a: { data: load-a.s1p, residual: 55 dB }

residuals:
  directivity: 46 dB
  source-match: 40 dB
  load-match: 46 dB
  reflection-tracking: 0.03 dB
  transmission-tracking: 0.03 dB
  noise-floor: 110 dB
  noise-floor-at: { if-bandwidth: 1 kHz, power: 0 dBm }   # other settings then scale the floor
  crosstalk: 130 dB                                       # no setting scales this
  repeatability: 0.01 dB
  phase-stability: 0.1 deg/GHz                            # of a cable that is moved

lab:
  name: Example RF Laboratory
  address: 1 Example Road
  city: Exampleton
  country: GB
  certificate-prefix: EXAMPLE
  traceability: Replace this with how your equipment's calibration is traceable.
