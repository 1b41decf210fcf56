using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;
using CouplerBench.Simulator.Physics;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Families;

/// <summary>What hands would do on a real bench, as commands that no analyzer has.</summary>
internal static class BenchCommands
{
    public static void Add(CommandTable table)
    {
        // SIM:UNIT serial,impedance
        table.Command("SIMulate:UNIT", call =>
        {
            var vna = call.Vna;
            vna.Operator.TakeNextUnit();
            vna.Bench.SetUnit(call.Text());
            if (vna.Options.Dut is not null && vna.ImpedanceOhm != call.Number(1))
            {
                throw new ScpiError(
                    -221,
                    $"Settings conflict; the dut file is {Formats.Short(vna.ImpedanceOhm)} ohm, "
                        + $"the sequence {Formats.Short(call.Number(1))} ohm"
                );
            }

            vna.ImpedanceOhm = call.Number(1);
        });

        // SIM:CONN vna1,load,load,vna2[,slid port,degrees]. A three-port coupler has "-" for P4.
        table.Command("SIMulate:CONNect", call =>
        {
            var hookup = new Hookup(
                call.Text(0),
                call.Text(1),
                call.Text(2),
                call.Text(3) == "-" ? null : call.Text(3)
            );
            call.Vna.Operator.Connect(
                call.Arguments.Count > 4
                    ? new Wiring(hookup, Slid: (Port)call.Number(4), SlideDegrees: call.Number(5))
                    : new Wiring(hookup)
            );
        });

        // SIM:PART phase or "-", and then frequency,coupling,directivity,dissipation,return loss for each step
        table.Command("SIMulate:PART", call =>
            call.Vna.Bench.SetPart(
                [
                    .. Enumerable
                        .Range(0, Math.Max(1, call.Arguments.Count / 5))
                        .Select(step => 1 + (5 * step))
                        .Select(at => new ModelledLosses(
                            call.Number(at),
                            call.Number(at + 1),
                            call.Number(at + 2),
                            call.Number(at + 3),
                            call.Number(at + 4)
                        )),
                ],
                call.Text() == "-" ? null : call.Number()
            )
        );

        // SIM:STAN name,port,other port[,frequency,real,imaginary,…]
        table.Command("SIMulate:STANdard", call =>
        {
            var (first, second) = ((int)Math.Clamp(call.Number(1), 1, 4), (int)Math.Clamp(call.Number(2), 1, 4));
            call.Vna.Operator.Attach(
                new AttachedStandard(call.Text(), first, second, Matrix(call, from: 3, first == second ? 1 : 2))
            );
        });

        // SIM:FIXT port[,frequency,real,imaginary,…]
        table.Command("SIMulate:FIXTure", call =>
            call.Vna.Bench.SetFixture((int)call.Number(), Matrix(call, from: 1, ports: 2))
        );
        table.Command("SIMulate:TRIM", call => call.Vna.Bench.Trim(call.Within(0, 1)));
        table.Command("SIMulate:CORRection:OFF", call => call.Vna.CorrectionOn = false);
        AddMatrix(table);

        // SIM:LOAD name,return loss
        table.Command("SIMulate:LOAD", call => call.Vna.Bench.SetLoad(call.Text(), call.Number(1)));

        // SIM:LOAD:DATA name,frequency,real,imaginary,…
        table.Command("SIMulate:LOAD:DATA", call =>
        {
            int[] points =
            [
                .. Enumerable.Range(0, Math.Max(1, (call.Arguments.Count - 1) / 3)).Select(point => 1 + (3 * point)),
            ];
            call.Vna.Bench.SetLoad(
                call.Text(),
                Array.ConvertAll(points, at => call.Number(at)),
                Array.ConvertAll(points, at => new Complex(call.Number(at + 1), call.Number(at + 2)))
            );
        });
    }

    /// <summary>
    /// A switch matrix with the usual channel lists, and one query for a bench whose matrix speaks otherwise.
    /// </summary>
    private static void AddMatrix(CommandTable table)
    {
        var closed = new HashSet<string>();
        static IEnumerable<string> Channels(Call call) =>
            call.Arguments.Select(channel => channel.Trim('(', '@', ')', ' '));
        static bool Stuck(Call call) => call.Vna.Operator.Has(Fault.StuckRelay);

        table.Setting(
            "ROUTe:CLOSe",
            call => closed.UnionWith(Channels(call)),
            call =>
                string.Join(
                    ',',
                    Channels(call).Select(channel => Numbers.Flag(closed.Contains(channel) && !Stuck(call)))
                )
        );
        table.Command("ROUTe:OPEN", call => closed.ExceptWith(Channels(call)));
        table.Command("ROUTe:OPEN:ALL", _ => closed.Clear());
        table.Query("SIMulate:RELays?", call => Numbers.Flag(!Stuck(call)));
    }

    private static SampledMatrix? Matrix(Call call, int from, int ports)
    {
        if (call.Arguments.Count <= from)
        {
            return null;
        }

        if ((call.Arguments.Count - from) % (1 + (2 * ports * ports)) != 0)
        {
            throw ScpiError.IllegalValue();
        }

        return new SampledMatrix(ports, [.. Enumerable.Range(from, call.Arguments.Count - from).Select(call.Number)]);
    }
}
