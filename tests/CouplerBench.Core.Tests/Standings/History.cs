using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Tests.Standings;

/// <summary>One unit's runs and its bench's records, written as words in the order in which they were stored.</summary>
/// <remarks>
/// A word is a verdict, with traits after colons: a stage, a purpose, void, altered, refuted, cleared, or a link such
/// as of=2, which counts the words from 1.
/// </remarks>
internal sealed class History
{
    private static readonly string[] Stages = ["incoming", "hot", "final"];

    private readonly List<Run> _runs = [];

    public History(string words)
    {
        foreach (string[] parts in words.Split(' ').Select(word => word.Split(':')))
        {
            _runs.Add(
                parts[1..].Aggregate(Given.Run(_runs.Count + 1, Keyword.Parse<Verdict>(parts[0], "verdict")), With)
            );
        }

        var checks = _runs.FindAll(BenchCheck.Counts);
        var around = _runs
            .Where(run => run.Kind == RunKind.Measured)
            .ToDictionary(
                run => run.Id,
                run => new ChecksAround(
                    checks.FindLast(check => check.Position < run.Position),
                    checks.Find(check => check.Position > run.Position)
                )
                {
                    Recalibration = _runs.Find(each =>
                        each.Kind == RunKind.Calibration && each.Position > run.Position
                    ),
                }
            );
        var records = new StandingRecords(_runs.ToDictionary(run => run.Id), around);
        Unit = UnitRule.Assess(new("C30", "A1", Simulated: false), _runs.Where(run => run.IsOfUnit), records);
    }

    public Unit Unit { get; }

    /// <summary>The standing of each of the unit's runs, as they were stored.</summary>
    public string States =>
        string.Join(' ', Unit.Runs.OrderBy(run => run.Position).Select(run => run.Standing.State.Word()));

    public Run this[int position] => Unit.Runs.Single(run => run.Position == position) with { Unit = Unit };

    private static Run With(Run run, string trait)
    {
        var (basis, marks) = (run.Basis, run.Marks);
        string other = trait.Split('=') is [_, var number] ? Given.Run(int.Parse(number)).Id : "";
        return trait.Split('=')[0] switch
        {
            "check" => run with { Kind = RunKind.Check },
            "calibration" => run with { Kind = RunKind.Calibration },
            "reference" => run with { Kind = RunKind.Check, Marks = marks with { IsReference = true } },
            "void" => run with { Marks = marks with { VoidReason = "Mis-scan" } },
            "altered" => run with { Altered = true, Verdict = Verdict.Error },
            "refuted" => run with { Basis = basis with { HasRefutedEvidence = true } },
            "changed" => run with { Basis = basis with { BenchChanged = true } },
            "alone" => run with { Basis = basis with { Stages = [basis.Stage!] }, SequenceName = "short" },
            "study" or "service" =>
                run with { Basis = basis with { Purpose = Keyword.Parse<Purpose>(trait, "purpose") } },
            "other" => run with { SequenceName = "another" },
            "of" => run with { Kind = RunKind.Reevaluated, Parent = other },
            "export" => run with { Kind = RunKind.Imported, Basis = basis with { ExportOf = new(other, "") } },
            "against" => run with { Parent = other },
            "through" => run with { Basis = basis with { Correction = Given.FullCalibration with { RunId = other } } },
            "covered" => run with { Basis = basis with { Check = other } },
            "since" => run with { Basis = basis with { ComparedWith = [other] } },
            "cleared" => run with { Marks = marks with { Clearings = [new(other, "Dropped standard", "qa1")] } },
            _ => run with { Basis = basis with { Stage = Stages.Single(stage => stage == trait), Stages = Stages } },
        };
    }
}
