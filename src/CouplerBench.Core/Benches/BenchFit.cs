using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Benches;

/// <summary>Refuses, before anything is measured, a sequence that this bench cannot run.</summary>
public static class BenchFit
{
    /// <param name="sendsAreLogged">On the simulator, other instruments need not exist.</param>
    public static void Validate(Sequence sequence, Bench bench, bool sendsAreLogged)
    {
        var steps = sequence.Steps.Concat(sequence.Finally);
        var problems = steps
            .SelectMany(step =>
                Problems(step, sequence, bench, sendsAreLogged).Select(problem => (step.Line, Text: problem))
            )
            .DistinctBy(problem => problem.Text.ToString())
            .Select(Problem (problem) => $"{Phrase.File(sequence.Source.Name)}:{problem.Line}: {problem.Text}")
            .ToList();
        var rule = sequence.Specification.Rule;
        if (
            problems.Count == 0
            && rule != DecisionRule.Simple
            && new NominalCoupler(sequence).Missing(bench.Accuracy) is { Count: > 0 } missing
        )
        {
            problems.Add($"{Phrase.File(sequence.Source.Name)}: {DerivedTraces.NeedsUncertainty(rule, missing)}");
        }

        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }

    private static IEnumerable<Problem> Problems(Step step, Sequence sequence, Bench bench, bool sendsAreLogged)
    {
        if (
            step.Instrument is { } instrument and not SendStep.Analyzer
            && !sendsAreLogged
            && bench.Instruments.GetValueOrDefault(instrument)?.Resource is null
        )
        {
            yield return $"the bench has no resource for the instrument {PlainText.Quote(instrument)}. "
                + $"{Remedy.AddInstrument.Advice()}";
        }

        if (step is not MeasureStep measure)
        {
            yield break;
        }

        string? misfit =
            bench.Calibration?.WhyUnsuitable(measure.Hookup, sequence) ?? UnfitFixture(measure.Hookup, sequence, bench);
        if (misfit is not null)
        {
            yield return misfit;
        }

        foreach (var (load, uses) in measure.Hookup.LoadedPorts.CountBy(measure.Hookup.End))
        {
            var data = bench.DataOfLoad(load);
            if (data is not null && uses > 1)
            {
                yield return $"the characterised load {PlainText.Quote(load)} is one piece, "
                    + $"and cannot be on {uses} ports at once.";
            }

            if (data is not null && data.ReferenceOhm[0] != sequence.Specification.ImpedanceOhm)
            {
                yield return $"the data of the load {PlainText.Quote(load)} is at "
                    + $"{Formats.Short(data.ReferenceOhm[0])} ohm, which is not the sequence's impedance.";
            }

            if ((data is not null || measure.OneOfSixPairs) && Uncovered(load, sequence, bench) is { } problem)
            {
                yield return problem;
            }
        }
    }

    private static string? UnfitFixture(Hookup hookup, Sequence sequence, Bench bench) =>
        bench.Calibration?.Method == CalibrationMethod.OnePath
        && new[] { hookup, OnePath.Swapped(hookup) }.Any(each => bench.RouteOf(each)?.Fixtures.Count > 0)
            ? "a one-path calibration measures through two routes, so it cannot take a route's fixtures out."
            : Refusal(() =>
                bench
                    .FixturesOf(hookup)
                    .Values.ToList()
                    .ForEach(fixture =>
                        fixture.On(sequence.Sweep.CreateAxis(), sequence.Specification.ImpedanceOhm ?? 50)
                    )
            );

    private static string? Uncovered(string load, Sequence sequence, Bench bench) =>
        Refusal(() => bench.Accuracy.Reflection(load, sequence.Sweep.CreateAxis()));

    private static string? Refusal(Action attempt)
    {
        try
        {
            attempt();
            return null;
        }
        catch (InputException error)
        {
            return error.Message;
        }
    }
}
