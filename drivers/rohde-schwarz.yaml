# yaml-language-server: $schema=../docs/schemas/driver.schema.json
name: rohde-schwarz
title: Rohde & Schwarz ZNA, ZNB, ZNC, ZND, ZNL
identity: '^Rohde[-& ]*Schwarz,\s*ZN[ABCDL]'
compound: true
most-commands: 100
settings-wait: true

# Some ZNL firmware rejects FORM:BORD; the byte order is read off the frequency axis.
prepare: ["FORM REAL,64", "SYST:DISP:UPD ON", "TRIG1:LINK 'SWE'"]
format: float64
errors: SYST:ERR?

settings:
  spacing: { set: "SENS1:SWE:TYPE {value}", get: "SENS1:SWE:TYPE?" }
  start: { set: "SENS1:FREQ:STAR {value}", get: "SENS1:FREQ:STAR?" }
  stop: { set: "SENS1:FREQ:STOP {value}", get: "SENS1:FREQ:STOP?" }
  points: { set: "SENS1:SWE:POIN {value}", get: "SENS1:SWE:POIN?" }
  if-bandwidth: { set: "SENS1:BAND {value}", get: "SENS1:BAND?" }
  power: { set: "SOUR1:POW {value}", get: "SOUR1:POW?" }
  averages: { set: "SENS1:AVER:COUN {value}", get: "SENS1:AVER:COUN?" }

traces:
  list: CALC1:PAR:CAT?
  remove: "CALC1:PAR:DEL '{name}'"
  define: "CALC1:PAR:SDEF '{name}','{parameter}'"
  confirm: { query: "CALC1:PAR:CAT?", reply: "{name},{parameter}" }
  read: "CALC1:DATA:TRAC? '{name}',SDAT"
  together: true

sweep:
  single: [TRIG1:SOUR IMM, INIT1:CONT OFF, SENS1:SWE:COUN 1, INIT1, "*OPC?"]
  averaged: [TRIG1:SOUR IMM, INIT1:CONT OFF, "SENS1:SWE:COUN {averages}", SENS1:AVER:CLE, INIT1, "*OPC?"]
  averaging-on: SENS1:AVER ON
  averaging-off: SENS1:AVER OFF
  averaging-state: SENS1:AVER?

segments:
  begin: [SENS1:SWE:TYPE LIN, SENS1:SEGM:DEL:ALL]
  each:
    - "SENS1:SEGM{segment}:ADD"
    - "SENS1:SEGM{segment}:FREQ:STOP {stop}"
    - "SENS1:SEGM{segment}:FREQ:STAR {start}"
    - "SENS1:SEGM{segment}:SWE:POIN {points}"
    - "SENS1:SEGM{segment}:BWID {if-bandwidth}"
  end: [SENS1:SEGM:BWID:CONT ON, SENS1:SEGM:POW:CONT OFF, SENS1:SWE:TYPE SEGM]
  bandwidth: "SENS1:SEGM{segment}:BWID?"

# NCD holds the factory's calibration, which never changes.
raw:
  read: "CALC1:DATA:TRAC? '{name}',NCD"
  switch-term: "A{receiver}D{source}/B{receiver}D{source}"

axis: CALC1:DATA:STIM?

# The labels are the ZVA's. Any other, such as "Ca?", counts as unknown and is warned of.
correction:
  query: "CALC1:PAR:SEL '{name}';:SENS1:CORR:SST?"
  corrected: ^Cal$
  interpolated: ^(Cal int|Cai)
  uncorrected: ^$|Off|None
  type: SENS1:CORR:DATA:PAR? TYPE
  full-type: ^(?:TOSM|UOSM|TRL|NMTR|TOM|TSM|TRM|TNA|ART|ARPT|PTOS|PUOS|PTRL|PTOM|PTSM|PTRM|PTNA|FOP)
  partial-type: ^(REFL|RSH|FTR|RTR|FRTR|OPTP)
  ports-query: SENS1:CORR:DATA:PAR? PORT
  ports: '^([\d, ]+)$'

state:
  - { of: port-extension, query: "SENS1:CORR:EDEL{port}?" }
  - { of: port-extension, query: "SENS1:CORR:LOSS{port}?" }
  - { of: offset, query: "SENS1:CORR:LOSS{port}:OFFS?" }
  - { of: fixture, query: "CALC1:TRAN:VNET:SEND:DEEM{port}:STAT?" }
  - { of: fixture, query: "CALC1:TRAN:VNET:SEND:EMB{port}:STAT?" }
  - { of: power, query: "SOUR1:POW:SLOP?" }
  - { of: frequency-offset, query: "SENS1:FREQ:CONV?", neutral: ^FUND, option: true }
  - { of: trigger, query: "TRIG1:LINK?", neutral: ^SWE }

# The data that is read comes before trace math.
immune: [trace-math]

facts:
  ports: INST:PORT:COUN?
  min-frequency: SYST:FREQ? MIN
  max-frequency: SYST:FREQ? MAX
  impedance: "SENS1:PORT{port}:ZREF?"
  sweep-time: SENS1:SWE:TIME?
  calibration-name: MMEM:LOAD:CORR? 1
  calibration-date: SENS1:CORR:DATE?

recall: ["MMEM:LOAD:CORR 1,'{calibration}'", "*OPC?"]
release: [ABOR, INIT1:CONT ON]

# The headers under `state` are in the published command lists, which give no replies.
unconfirmed: [correction.corrected, state, facts.impedance]
