using CouplerBench.Files.Calibrations;
using CouplerBench.Files.Imports;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Files.Touchstone;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Operations.Calibrating;

/// <summary>Corrects sweeps that an analyzer has saved as files.</summary>
public static class SavedSweeps
{
    internal const string CopyWarning =
        "S22 is a copy of S11. If the analyzer drives only port 1, the result is wrong: use the method one-path.";

    /// <param name="reversed">For a one-path calibration: the sweep with the part's ends swapped.</param>
    /// <param name="path">The file that the result is meant for. A one-port name keeps port 1 alone.</param>
    public static Network Correct(
        Network raw,
        Network? reversed,
        SavedCalibration? calibration,
        IReadOnlyDictionary<int, Fixture> fixtures,
        string path
    )
    {
        var terms = calibration?.Terms.For(raw);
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

        RequireFitting(calibration, [raw, reversed ?? raw]);
        if (terms is { IsOnePath: true } && fixtures.Count > 0)
        {
            var withFixtures = calibration! with { Terms = Fixture.AddTo(terms, fixtures) };
            return Correct(raw, reversed, withFixtures, new Dictionary<int, Fixture>(), path);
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

    /// <summary>What may make the correction of this sweep wrong.</summary>
    public static IEnumerable<string> Warnings(Network raw, SavedCalibration? calibration)
    {
        if (calibration is { OverCorrection: null } && FileHistory.WasCorrected(raw) == true)
        {
            yield return "The sweep says that it is corrected already. The result is right only if the standards were "
                + "corrected in the same way.";
        }

        if (calibration is not { Terms.IsOnePath: true } && FileHistory.CopiesS11(raw))
        {
            yield return CopyWarning;
        }
    }

    /// <summary>Writes a Touchstone file with as many ports as its name says.</summary>
    public static void Save(Network network, string path, bool replace, IEnumerable<string> comments)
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
            TouchstoneWriter.Write(text, network with { Ports = ports, ReferenceOhm = ohms }, [.. comments]);
        });
    }

    private static void RequireFitting(SavedCalibration? calibration, Network[] sweeps)
    {
        if (calibration?.Terms.ReferenceOhm <= 1)
        {
            throw new InputException("The calibration is referred to 1 ohm, as its raw files were. Work it out again.");
        }

        if (
            calibration?.OverCorrection is { } over
            && Array.Exists(sweeps, sweep => FileHistory.WasCorrected(sweep) == !over)
        )
        {
            throw new InputException(
                $"The sweep was saved with the analyzer's correction {(over ? "off" : "on")}, and the standards with "
                    + $"it {(over ? "on" : "off")}. Save them alike."
            );
        }
    }
}
