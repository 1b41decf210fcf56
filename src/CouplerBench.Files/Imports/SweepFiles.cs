using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Imports;

/// <summary>Joins two-port files into one measurement, if they belong together.</summary>
internal static class SweepFiles
{
    /// <param name="isCabledBackwards">Whether the sequence has a path's receiving port on the analyzer's
    /// first.</param>
    /// <param name="isJudgedBackwards">Whether it is the reverse of a path that is judged.</param>
    public static Measurement Join(
        List<(DataSource File, SignalPath Path)> files,
        Func<SignalPath, Hookup> hookup,
        Predicate<SignalPath> isCabledBackwards,
        Predicate<SignalPath> isJudgedBackwards
    )
    {
        var first = files[0].File;
        var sweeps = new List<Sweep>();
        foreach (var (file, path) in files)
        {
            RequireSameGrid(first, file);
            var sweep = isJudgedBackwards(path)
                ? Turned(file, path.Reversed, hookup(path))
                : SweepOf(file, path, hookup(path));
            if (
                files
                    .Take(sweeps.Count)
                    .FirstOrDefault(other => other.Path == path || other.Path == path.Reversed)
                    .File is
                { } before
            )
            {
                throw new InputException(
                    $"{before.Name} and {file.Name} are both given for {path.From} and {path.To}. Keep one."
                );
            }

            if (sweeps.FindIndex(other => AreOneSweep(other, sweep)) is >= 0 and var twin)
            {
                throw new InputException(
                    $"{files[twin].File.Name} and {file.Name} hold the same sweep. "
                        + "Each path needs its own: reverse the coupler and save another."
                );
            }

            sweeps.Add(sweep);
        }

        // A file does not say which way round it was saved. The ports that it shares with the others do.
        foreach (
            var (index, (file, path)) in files
                .Index()
                .Where(each =>
                    !each.Item.File.PortsAreStated
                    && isCabledBackwards(each.Item.Path)
                    && !isJudgedBackwards(each.Item.Path)
                )
        )
        {
            var others = sweeps.Where((_, other) => other != index).ToList();
            if (
                sweeps[index].Readings.Count == 4
                && Turned(file, path, hookup(path.Reversed)) is var turned
                && Mismatch(turned, others) < Mismatch(sweeps[index], others)
            )
            {
                sweeps[index] = turned;
            }
        }

        var impedances = files
            .Where(entry => entry.File.Network.StatesImpedance)
            .SelectMany(entry => entry.File.Network.ReferenceOhm)
            .DefaultIfEmpty(50)
            .Distinct()
            .ToList();
        if (impedances is not [var ohm])
        {
            throw new InputException(
                $"{first.Name}: the sweeps are referred to different impedances, "
                    + $"{PlainText.List(impedances.Select(Formats.Short))} ohm. Save them alike."
            );
        }

        return new Measurement(first.Network.FrequencyHz, sweeps, ohm);
    }

    /// <summary>A table or an .s1p holds whichever trace was on the screen. An .s2p has a place for S21.</summary>
    public static SParameter TransmissionOf(Network network) =>
        network.HoldsChosenTraces
        && network.Parameters.Keys.Where(parameter => parameter.Source != parameter.Receiver).ToList() is [var only]
            ? only
            : new SParameter(2, 1);

    /// <summary>An analyzer that drives one port may fill the other's place with a copy, which is no reading.</summary>
    public static DataSource WithoutCopies(DataSource file)
    {
        var network = file.Network;
        if (!FileHistory.CopiesS11(network))
        {
            return file;
        }

        return file with
        {
            Network = network with
            {
                Parameters = network.Parameters.Where(each => each.Key != new SParameter(2, 2)).ToDictionary(),
                Warnings = [.. network.Warnings, "S22 is a copy of S11, so it counts as not measured."],
            },
        };
    }

    /// <summary>
    /// Whether the reflections plainly show that the coupling was swept from the through's first port.
    /// </summary>
    public static bool CouplesFromFirstPort(DataSource coupling, DataSource isolation, DataSource through)
    {
        const double Plainly = 4;
        double Apart(DataSource side, int end) =>
            side.Network.Parameters.TryGetValue(new(1, 1), out var own)
            && through.Network.Parameters.TryGetValue(new(end, end), out var shared)
            && own.Length == shared.Length
                ? Quantile.Of(own.Length, i => Decibel.Abs(own[i] - shared[i]))
                : double.NaN;

        return Plainly * (Apart(coupling, 1) + Apart(isolation, 2)) < Apart(coupling, 2) + Apart(isolation, 1);
    }

    private static Sweep Turned(DataSource file, SignalPath path, Hookup hookup)
    {
        var saved = SweepOf(file, path.Reversed, hookup);

        // A coupler is the same both ways, so a file that holds only the other way serves too.
        var readings = saved.Find(path) is null
            ? saved.Readings.Select(reading => reading.Path == path.Reversed ? reading with { Path = path } : reading)
            : saved.Readings.Select(reading => reading with { Witness = reading.Path == path.Reversed });
        return new Sweep(hookup, [.. readings.OrderBy(reading => reading.Path != path)]);
    }

    /// <summary>A poor load changes the main line's reflections, so the port that fits best counts.</summary>
    private static double Mismatch(Sweep sweep, List<Sweep> others) =>
        (
            from reading in sweep.Readings
            from other in others
            let same = reading.Path.IsReflection ? other.Find(reading.Path) : null
            where same is not null
            select Quantile.Of(reading.Values.Length, i => Decibel.Abs(reading.Values[i] - same.Values[i]))
        ).DefaultIfEmpty().Min();

    private static void RequireSameGrid(DataSource a, DataSource b)
    {
        static string Grid(DataSource file) =>
            $"{file.Name} has {PlainText.Count(file.Network.FrequencyHz.Length, "point")} from "
            + $"{Band.Of(file.Network.FrequencyHz)}";
        if (!FrequencyAxis.Same(a.Network.FrequencyHz, b.Network.FrequencyHz))
        {
            throw new InputException(
                $"The sweeps have different frequencies: {Grid(a)}, and {Grid(b)}. "
                    + "Save them with the same sweep settings."
            );
        }
    }

    // A symmetrical coupler's two arms or two lines pass alike, so only their reflections tell them apart.
    private static bool AreOneSweep(Sweep a, Sweep b)
    {
        var (one, other) = (a.Readings[0], b.Readings[0]);
        bool areOfOneKind = (one.Path.IsThrough, one.Path.IsCoupling) == (other.Path.IsThrough, other.Path.IsCoupling);
        return AreAlike(one, other)
            && (!areOfOneKind || a.Readings.All(own => b.Readings.Any(theirs => AreAlike(own, theirs))));
    }

    // One sweep saved in two formats differs only by the rounding of its digits.
    private static bool AreAlike(Reading a, Reading b) =>
        a.Values.Zip(b.Values).All(pair =>
            Math.Abs(Decibel.Abs(pair.First) - Decibel.Abs(pair.Second)) <= 1e-3 * Decibel.Abs(pair.First)
            && (!a.HasPhase || !b.HasPhase || Decibel.Abs(pair.First - pair.Second) <= 0.02 * Decibel.Abs(pair.First))
        );

    private static Sweep SweepOf(DataSource file, SignalPath path, Hookup hookup)
    {
        var network = file.Network;
        var transmissions = network.Parameters.Keys.Where(parameter => parameter.Source != parameter.Receiver).ToList();

        if (network.TitledByRole)
        {
            var titled = path.IsThrough ? new SParameter(2, 1) : new SParameter(4, path.IsCoupling ? 2 : 1);
            return new Sweep(hookup, [ReadingOf(file, titled, path)]);
        }

        var chosen = TransmissionOf(network);
        if (network.Ports > 2 && (!transmissions.Contains(chosen) || transmissions.Count > 1))
        {
            throw new InputException(
                $"{file.Name}: it has {network.Ports} ports. Give it by itself, with {Phrase.Field("ports")}."
            );
        }

        if (!transmissions.Contains(chosen))
        {
            throw new InputException(
                $"{file.Name}: S21 was not measured: it is absent, all zeros or at −200 dB. "
                    + "Save the sweep with S21 in it."
            );
        }

        (SParameter Parameter, SignalPath Path)[] places =
        [
            (chosen, path),
            (new(chosen.Source, chosen.Receiver), path.Reversed),
            (new(chosen.Source, chosen.Source), SignalPath.Reflection(path.From)),
            (new(chosen.Receiver, chosen.Receiver), SignalPath.Reflection(path.To)),
        ];
        var readings = places
            .Where(place => network.Parameters.ContainsKey(place.Parameter))
            .Select(place =>
                ReadingOf(file, place.Parameter, place.Path) with
                {
                    Witness = place.Path == path.Reversed,
                }
            );
        return new Sweep(hookup, [.. readings]);
    }

    private static Reading ReadingOf(DataSource file, SParameter parameter, SignalPath path)
    {
        var values =
            file.Network.Parameters.GetValueOrDefault(parameter) ?? throw new InputException(
                $"{file.Name}: no column holds {path}."
            );

        // Off the main line, exactly 0 dB is a cell that nobody filled in.
        return new Reading(
            path,
            path.IsCoupling || path.IsIsolation
                ? Array.ConvertAll(values, value => value == Complex.One ? 0 : value)
                : values
        )
        {
            HasPhase = !file.Network.MagnitudeOnly.Contains(parameter),
        };
    }
}
