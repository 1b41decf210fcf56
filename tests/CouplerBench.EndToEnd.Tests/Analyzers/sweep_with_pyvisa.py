"""Takes one binary sweep from the analyzer at the given VISA address."""
import json
import math
import sys

import pyvisa

vna = pyvisa.ResourceManager("@py").open_resource(sys.argv[1])
vna.read_termination = vna.write_termination = "\n"
vna.write("CALC1:PAR:EXT 'peer','S31';SEL 'peer'")
vna.write("FORM REAL,64;:SENS1:SWE:POIN 1601")
vna.query("SENS1:SWE:MODE SING;*OPC?")
data = vna.query_binary_values("CALC1:DATA? SDATA", "d", is_big_endian=True)
pairs = zip(data[::2], data[1::2])
db = [20 * math.log10(math.hypot(*pair)) for pair in pairs]
print(json.dumps({"db": db, "error": vna.query("SYST:ERR?")}))
vna.close()
