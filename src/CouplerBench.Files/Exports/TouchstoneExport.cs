using System.Text;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Imports;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Exports;

/// <summary>A run's S-parameters as a Touchstone file: all of them, or one path as a two-port.</summary>
public static class TouchstoneExport
{
    public static string Extension(RunRecord record, SignalPath? path = null) =>
        $"s{(path is null ? record.Measurement?.Sweeps[0].Hookup.Ports.Count() ?? 4 : 2)}p";

    public static void Write(Stream output, RunRecord record, SignalPath? path = null)
    {
        var (run, network) = (record.Run, RunMatrix.Of(record));
        var (written, order) = path is { } only
            ? OnePath(network, only, run)
            : (
                network,
                $"Order: 1 main input, 2 main output, 3 coupled "
                    + $"forward{(network.Ports == 4 ? ", 4 coupled reflected" : "")}"
            );
        var notes = ExportNotes.Write(record, withHookups: path is null).ToList();
        string[] comments =
        [
            notes[0],
            $"Serial {PlainText.Reversible(run.Serial)}, part {run.Part ?? "not given"}",
            $"Standing when exported: {run.Standing.State.Word()}; status of the unit: "
                + $"{run.Unit?.Status.Word() ?? "none"}",
            order,
            .. record.Detail.Corrections.Select(correction => $"Corrected by {correction}"),
            .. notes[1..],
        ];
        using var writer = new StreamWriter(output, Encoding.ASCII, leaveOpen: true);
        TouchstoneWriter.Write(writer, written, comments);
    }

    /// <summary>A coupler is the same both ways, so a path that was read one way stands for its reverse.</summary>
    private static (Network, string Order) OnePath(Network all, SignalPath path, Run run)
    {
        int[] ends = [(int)path.From, (int)path.To];
        SParameter? Source(SParameter own) =>
            new SParameter?[]
            {
                new(ends[own.Receiver - 1], ends[own.Source - 1]),
                new(ends[own.Source - 1], ends[own.Receiver - 1]),
            }.FirstOrDefault(each => all.Parameters.ContainsKey(each!.Value));

        var sources = SParameter
            .Among([1, 2])
            .Where(own => Source(own) is not null)
            .ToDictionary(own => own, own => Source(own)!.Value);
        if (!sources.ContainsKey(new(2, 1)))
        {
            throw new InputException($"Run {run.ShortId} did not measure {run.PortNames.Say(path)}.");
        }

        var pair = new Network(
            2,
            all.FrequencyHz,
            sources.ToDictionary(each => each.Key, each => all.Parameters[each.Value]),
            [.. all.ReferenceOhm.Take(2)]
        )
        {
            MagnitudeOnly = sources.Keys.Where(own => all.MagnitudeOnly.Contains(sources[own])).ToHashSet(),
        };
        string End(Port port) => $"{PortNames.Role(port)} ({run.PortNames.Of(port)})";
        return (pair, $"Order: 1 {End(path.From)}, 2 {End(path.To)}; the other ports ended in loads");
    }
}
