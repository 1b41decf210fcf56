using System.Numerics;
using CouplerBench.Core.Calibrations;
using CouplerBench.Files.Calibrations;
using CouplerBench.Files.Imports;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Operations.Calibrating;

/// <summary>Works a calibration out from sweeps of standards that an analyzer has saved as files.</summary>
/// <param name="Shorts">One file that holds every port, or one for each port in order. So do the next two.</param>
public sealed record SavedStandards(List<Network> Shorts, List<Network> Opens, List<Network> Loads)
{
    public IReadOnlyList<Network> Thrus { get; init; } = [];

    public IReadOnlyList<Network> Switches { get; init; } = [];

    /// <param name="kit">Null for ideal standards.</param>
    public SavedCalibration Solve(CalibrationMethod method, Kit? kit, Action<string> warn)
    {
        kit?.RequirePlausible();
        var stated = Shorts
            .Concat(Opens)
            .Concat(Loads)
            .Concat(Thrus)
            .Select(FileHistory.WasCorrected)
            .OfType<bool>()
            .Distinct()
            .ToList();
        if (stated.Count > 1)
        {
            throw new InputException(
                "By their own comments, some standards were saved with the analyzer's correction on, and some with it "
                    + "off. Save them all with it off."
            );
        }

        if (Opens.Count != Shorts.Count || Loads.Count != Shorts.Count)
        {
            throw new InputException("Give as many files of the open and of the load as of the short.");
        }

        var raw = new RawStandards(OnEachPort(Shorts), OnEachPort(Opens), OnEachPort(Loads))
        {
            Thrus = Thrus,
            SwitchTerms = method == CalibrationMethod.UnknownThru ? SwitchTerms(Switches) : null,
        };
        RequireNoSignal(raw);
        Oddities(method, kit).ToList().ForEach(warn);
        var terms = Calibrator.Solve(method, raw, kit?.Standards ?? new CalibrationKit());
        if (!Calibrator.StatesImpedance(raw.Shorted))
        {
            warn(
                $"The raw sweeps say {Formats.Short(raw.Shorted.ReferenceOhm[0])} ohm, which is no standard's. The "
                    + $"calibration is referred to {Formats.Short(terms.ReferenceOhm)} ohm."
            );
        }

        Calibrator.Warnings(terms).ToList().ForEach(warn);
        return new SavedCalibration(terms, stated is [bool over] ? over : null);
    }

    /// <summary>A two-port file of a reflection has it on both ports, with only crosstalk between them.</summary>
    private static void RequireNoSignal(RawStandards raw)
    {
        const double LeastIsolationDb = 25;
        double fullDb = raw.Shorted.Parameters.Values.Select(values => Quantile.Loss(values)).DefaultIfEmpty().Min();
        foreach (var (name, sweep) in new[] { ("short", raw.Shorted), ("open", raw.Open), ("load", raw.Load) })
        {
            if (
                sweep.Parameters.Any(each =>
                    !each.Key.IsReflection && Quantile.Loss(each.Value) - fullDb < LeastIsolationDb
                )
            )
            {
                throw new InputException(
                    $"The {name}'s file passes a signal between its ports, so it is of a thru, a pad or a part."
                );
            }
        }
    }

    private static Network OnEachPort(List<Network> files)
    {
        if (files is [var only])
        {
            return only;
        }

        if (!files.TrueForAll(file => FrequencyAxis.Same(file.FrequencyHz, files[0].FrequencyHz)))
        {
            throw new InputException(
                "The ports' files of one standard have different frequencies. Measure them all with one sweep."
            );
        }

        static (SParameter, Complex[]) Reflection(Network file, int index)
        {
            var place = new SParameter(index + 1, index + 1);
            var held = file.Parameters.Keys.Where(each => each.IsReflection).ToList() is [var one] ? one : place;
            return (place, ErrorTerms.Reading(file, held, $"The file for port {index + 1}"));
        }

        return Network.Of(files[0].FrequencyHz, files[0].ReferenceOhm[0], files.Select(Reflection));
    }

    /// <summary>
    /// A one-port file holds one term. A two-port file holds the forward one as S21 and the reverse one as S12.
    /// </summary>
    private static Network SwitchTerms(IReadOnlyList<Network> files)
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

    private IEnumerable<string> Oddities(CalibrationMethod method, Kit? kit)
    {
        static bool AreOne(Network a, Network b) =>
            a.Parameters.Count > 0
            && a.Parameters.All(each =>
                b.Parameters.TryGetValue(each.Key, out var same) && same.AsSpan().SequenceEqual(each.Value)
            );

        List<Network> all = [.. Shorts, .. Opens, .. Loads, .. Thrus, .. Switches];
        if (all.Where((file, i) => all.Take(i).Any(earlier => AreOne(earlier, file))).Any())
        {
            yield return "Two of the files hold the same sweep to the last digit. Check that none was given twice.";
        }

        if (method != CalibrationMethod.OnePath && all.Exists(FileHistory.CopiesS11))
        {
            yield return SavedSweeps.CopyWarning;
        }

        double[] axisHz = Shorts[0].FrequencyHz;
        if (method == CalibrationMethod.UnknownThru && axisHz.Length < ThruSigns.FewestPoints && kit is null)
        {
            yield return "So few points cannot tell the sign of the thru. Unless it is shorter than a quarter wave, "
                + "give its delay in a kit.";
        }
    }
}
