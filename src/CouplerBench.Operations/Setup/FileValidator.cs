using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Calibrations;
using CouplerBench.Files.Releases;
using CouplerBench.Files.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Setup;

/// <summary>Validates sequence, bench, kit and driver files, and says what their author should still know.</summary>
/// <param name="bench">With one, each sequence is held to it as well.</param>
/// <param name="part">Only this row of a family is tried; otherwise every row is.</param>
public sealed class FileValidator(Bench? bench, string? part, TimeProvider clock)
{
    /// <summary>What the file is, and then any advice.</summary>
    /// <exception cref="InputException">The file has problems.</exception>
    public List<string> Validate(string path, CancellationToken abort)
    {
        var source = SequenceFile.ReadText(path);
        return FileKinds.Of(source) switch
        {
            FileKind.Driver => [$"a sound driver, {DriverFile.Parse(source).Name}."],
            FileKind.Kit =>
            [
                "a sound calibration kit.",
                .. Overdue([KitFile.Read(source.Name).RequirePlausible().Equipment]),
            ],
            FileKind.Releases => [$"a sound list of {PlainText.Count(ReleaseFile.Parse(source).Count, "release")}."],
            FileKind.Bench => Describe(BenchFile.Parse(source)),
            _ when part is null && SequenceFamily.Of(source) is { } family => Describe(source, family, abort),
            _ => Describe(SequenceFile.Parse(source, part)),
        };
    }

    private List<string> Describe(Bench described)
    {
        described.Calibration?.Kit.RequirePlausible();
        if (
            described.CheckStandard is { } standard
            && SequenceFile.ReadText(standard.Sequence) is var gold
            && (standard.Part is not null || SequenceFamily.Of(gold) is null)
        )
        {
            BenchFit.Validate(SequenceFile.Parse(gold, standard.Part), described, sendsAreLogged: false);
        }

        return
        [
            $"a sound bench file, with {PlainText.Count(described.Instruments.Count, "instrument")} and "
                + $"{PlainText.Count(described.Loads.Count, "load")}.",
            .. Overdue(
                [
                    .. described.EquipmentNamed(described.Instruments.Keys, described.Loads.Keys),
                    .. described.OtherEquipment,
                ]
            ),
        ];
    }

    private List<string> Describe(SourceText source, SequenceFamily family, CancellationToken abort)
    {
        var (parts, findings, problems) = (family.Parts, new List<string>(), new List<Problem>());
        foreach (string row in parts)
        {
            abort.ThrowIfCancellationRequested();
            try
            {
                findings.AddRange(
                    Describe(family.Row(row), triesHookups: false).Skip(1).Select(finding => $"{row}: {finding}")
                );
            }
            catch (InputException error)
            {
                problems.AddRange(error.All);
            }
        }

        if (parts.Count == 0)
        {
            throw new InputException($"{source.Name}: its table holds no part.");
        }

        if (problems.Count > 0)
        {
            throw new InputException([.. problems.DistinctBy(problem => problem.ToString())]);
        }

        return [$"a sound sequence for a family of {PlainText.Count(parts.Count, "part")}.", .. findings];
    }

    private List<string> Describe(Sequence sequence, bool triesHookups = true)
    {
        var specification = sequence.Specification;
        string summary =
            $"a sound sequence, with {PlainText.Count(sequence.Steps.OfType<MeasureStep>().Count(), "sweep")} "
            + $"and {PlainText.Count(specification.LimitCount, "check")}.";
        if (bench is null)
        {
            return [summary, .. SequenceAdvice.For(sequence)];
        }

        sequence = Preflight.Fit(sequence, bench, ownSimulator: false);
        var used = bench.EquipmentNamed(bench.InstrumentsOf(sequence), sequence.LoadNames);
        return
        [
            summary,
            .. SequenceAdvice.For(sequence),
            .. Overdue(used),
            .. BenchAdvice.For(sequence, bench, triesHookups),
            .. BandwidthChoice.Advice(sequence),
        ];
    }

    private IEnumerable<string> Overdue(IEnumerable<Equipment> equipment) =>
        equipment
            .Where(item => item.IsOverdue(clock.GetUtcNow()))
            .Select(item => $"The calibration of {item.Name} is overdue.");
}
