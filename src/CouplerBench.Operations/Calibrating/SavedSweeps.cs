using System.Numerics;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Files.Touchstone;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Operations.Calibrating;

/// <summary>Calibrates and corrects with sweeps that an analyzer has saved as files.</summary>
public static class SavedSweeps
{
    /// <summary>
    /// A one-port file holds one term. A two-port file holds the forward one as S21 and the reverse one as S12.
    /// </summary>
    public static Network SwitchTerms(IReadOnlyList<Network> files)
    {
        if (files.Count is not (1 or 2))
        {
            throw new InputException($"An unknown thru needs {Phrase.Field("switch-terms", "FORWARD REVERSE")}.");
        }

        if (!FrequencyAxis.Same(files[0].FrequencyHz, files[^1].FrequencyHz) || files is [{ Ports: 1 }])
        {
            throw new InputException(
                $"{Phrase.Field("switch-terms")} needs both terms, on the frequencies of the standards."
            );
        }

        return Network.Of(
            files[0].FrequencyHz,
            files[0].ReferenceOhm[0],
            [SwitchTerm(files[0], new(2, 1)), SwitchTerm(files[^1], new(1, 2))]
        );
    }

    /// <param name="reversed">For a one-path calibration: the sweep with the part's ends swapped.</param>
    /// <param name="path">The file that the result is meant for. A one-port name keeps port 1 alone.</param>
    public static Network Correct(
        Network raw,
        Network? reversed,
        ErrorTerms? terms,
        IReadOnlyDictionary<int, Fixture> fixtures,
        string path
    )
    {
        if (terms is null && fixtures.Count == 0)
        {
            throw new InputException(
                $"Nothing is to be corrected. Give {Phrase.Field("calibration")} or {Phrase.Field("fixture")}."
            );
        }

        if (terms is null && reversed is not null)
        {
            throw new InputException($"{Phrase.Field("reversed")} needs a one-path {Phrase.Field("calibration")}.");
        }

        if (terms is { IsOnePath: true } && fixtures.Count > 0)
        {
            return Correct(raw, reversed, Fixture.AddTo(terms, fixtures), new Dictionary<int, Fixture>(), path);
        }

        var network = reversed is null ? terms?.Correct(raw) ?? raw : terms!.Correct(raw, reversed);
        if (
            TouchstoneHeader.PortsFromName(path) == 1
            && network.Parameters.Keys.All(each => each.IsReflection)
            && network.Parameters.TryGetValue(new(1, 1), out var first)
        )
        {
            network = Network.Of(network.FrequencyHz, network.ReferenceOhm[0], [(new(1, 1), first)]);
        }

        return fixtures.Count > 0 ? Fixture.Remove(network, fixtures) : network;
    }

    /// <summary>Writes a Touchstone file with as many ports as its name says.</summary>
    public static void Save(Network network, string path, bool replace, string comment)
    {
        int ports = TouchstoneHeader.PortsFromName(path) ?? network.Ports;
        if (ports < network.MeasuredPorts[^1] || (ports != network.Ports && network.Ports > 1))
        {
            throw new InputException(
                $"{Phrase.File(path)} would hold {PlainText.Count(network.Ports, "port")}. Name it .s{network.Ports}p."
            );
        }

        double[] ohms = [.. Enumerable.Repeat(network.ReferenceOhm[0], ports)];
        OutputFile.Write(path, replace, file =>
        {
            using var text = new StreamWriter(file, leaveOpen: true);
            TouchstoneWriter.Write(text, network with { Ports = ports, ReferenceOhm = ohms }, [comment]);
        });
    }

    private static (SParameter, Complex[]) SwitchTerm(Network file, SParameter path)
    {
        // A term that is all zeros is read as not measured, and an ideal switch has just that.
        if (file.Parameters.Count == 0)
        {
            return (path, new Complex[file.FrequencyHz.Length]);
        }

        var values = file.Parameters.GetValueOrDefault(file.Ports == 1 ? new(1, 1) : path);
        return (path, values ?? throw new InputException($"A two-port file of switch terms must hold {path}."));
    }
}
