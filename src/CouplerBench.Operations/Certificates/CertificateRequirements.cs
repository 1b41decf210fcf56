using CouplerBench.Core.Benches;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Reports.Certificates;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Operations.Certificates;

/// <summary>Gathers what a certificate needs, and lists everything that is missing at once.</summary>
/// <param name="lab">From today's bench file.</param>
internal sealed class CertificateRequirements(RunRecord record, CertificateOrder request, Lab? lab)
{
    public const string Refusal = "No certificate was issued:";
    public const string CheckStandardName = "check standard";

    private const int UsualRows = 11;

    private readonly List<Problem> _problems = [];
    private readonly Sequence? _sequence = SequenceFile.Restore(record);

    private DateOnly DayOfRun => (lab?.TimeZone ?? LabZone.OfComputer).DayOf(record.MeasuredAt);

    private DateOnly MeasuredOn => request.MeasuredOn ?? DayOfRun;

    /// <param name="previous">The run that the order names as the previous one.</param>
    /// <param name="previousDay">The day that its own certificate gave it, if it was imported.</param>
    public Certificate Gather(RunRecord? previous, DateOnly? previousDay, IEnumerable<Problem> otherProblems)
    {
        RequireLab(lab ?? new Lab(null, null, null, null, null, null, null, null, null));
        RequireRequest();
        RequireRun();
        RequirePrevious(previous, previousDay);
        var stated = WithinScope();
        string data = record.Detail.Sources.Count > 0 ? "imported data" : "data";
        var against = Consequences.AgainstCertificate(record.Run.Completed ? record.Findings : []);
        _problems.AddRange(
            against.Select(Problem (finding) => $"The {data} is in doubt ({finding.Code}). {finding.AsProblem()}")
        );
        var equipment = Equipment();
        double? temperature = Condition("temperature", request.Temperature, Dimension.Celsius, -100, 200);
        double? humidity = Condition("humidity", request.Humidity, Dimension.Percent, 0, 100);
        Problem andHumidity = $" and {Phrase.Field("humidity")}";
        Require(
            temperature is not null,
            $"The conditions are missing: give {Phrase.Field("temperature")}{(humidity is null ? andHumidity : null)}, "
                + $"or ask for them in the sequence."
        );
        var points = record.Run.Completed && record.FrequencyHz.Length > 0 ? TableRows() : [];
        _problems.AddRange(otherProblems);
        if (_problems.Count > 0)
        {
            throw new InputException(
                [Refusal, .. _problems.Select(Problem (each) => $"  {each}")]
            );
        }

        var certificate = new Certificate(stated, lab!, request, equipment, temperature!.Value, humidity, points)
        {
            Previous = previous is null ? null : lab!.Scope?.Widen(previous) ?? previous,
            PreviousOn = previousDay,
        };
        if (certificate is { Previous: not null, StatesChange: false })
        {
            throw new InputException(
                $"Run {previous!.Run.ShortId} has none of these results at these frequencies, so no change can be "
                    + $"stated. Leave out {Phrase.Field("previous")}."
            );
        }

        return certificate;
    }

    private void Require(bool holds, Problem otherwise)
    {
        if (!holds)
        {
            _problems.Add(otherwise);
        }
    }

    private void RequireLab(Lab lab)
    {
        (string Key, string? Value)[] details =
        [
            ("name", lab.Name),
            ("address", lab.Address),
            ("city", lab.City),
            ("country", lab.Country),
            ("certificate-prefix", lab.CertificatePrefix),
            ("traceability", lab.Traceability),
        ];
        var lacking = details
            .Where(detail => string.IsNullOrWhiteSpace(detail.Value))
            .Select(detail => detail.Key)
            .ToList();
        Require(
            lacking.Count == 0,
            $"The lab's details are missing: the bench file{Remedy.NameBench.Advice()} needs "
                + $"{PlainText.List(lacking)} under `lab`."
        );
        Require(
            lab.Country is null or "" or [>= 'A' and <= 'Z', >= 'A' and <= 'Z'],
            "The lab's country must be its two-letter code, like GB."
        );
        Require(
            lab.Logo is null || File.Exists(lab.Logo),
            $"The lab's logo {Phrase.File(lab.Logo ?? "")} does not exist."
        );
    }

    private void RequireRequest()
    {
        Require(request.Customer is not null, $"The customer is missing: give {Phrase.Field("customer")}.");
        Require(
            request.CustomerAddress is not null,
            $"The customer's address is missing: give {Phrase.Field("customer-address")}."
        );
        Require(request.ApprovedBy is not null, $"The approver is missing: give {Phrase.Field("approved-by")}.");
        Require(
            request.MeasuredOn is not { } day || (record.Detail.Sources.Count > 0 && day <= DayOfRun),
            $"{Phrase.Field("measured-on")} dates imported data, to a day no later than its import."
        );
        Require(
            !(request.Received > MeasuredOn),
            $"The item cannot have been received after it was measured: check {Phrase.Field("received")}."
        );
        Require(
            !(request.Due <= MeasuredOn),
            $"The next calibration must come after this one: check {Phrase.Field("due")}."
        );
        Require(
            request.Amends is null == request.Reason is null,
            $"An amendment needs both {Phrase.Field("amends")} and {Phrase.Field("reason")}."
        );
    }

    private void RequireRun()
    {
        var run = record.Run;
        Require(run.NotOfAUnit is null, $"{run.NotOfAUnit}");
        Require(
            run.Completed,
            $"Run {run.ShortId} is {(run.Altered ? "not sound" : "unfinished")}: it {run.Ending}. "
                + "Measure the unit again."
        );
        Require(run.Altered || !run.Standing.InDoubt, run.Standing.Text);
        Require(
            record.Traces.All(trace => trace.Low is not null),
            $"The uncertainty is missing. "
                + $"{record.Detail.UncertaintyNote} {Remedy.MeasureOnDescribedBench.Advice()}"
        );
        Require(
            record.Traces.All(trace => trace.Values.All(double.IsFinite) && trace.Low?.Any(double.IsNaN) != true),
            $"Run {run.ShortId} has points without a value, and a certificate states every point."
        );
    }

    private void RequirePrevious(RunRecord? previous, DateOnly? statedDay)
    {
        if (previous is not { Run: var earlier })
        {
            return;
        }

        string name = $"The previous run {earlier.ShortId}";
        Require(
            UnitKey.Of(earlier) == UnitKey.Of(record.Run),
            $"{name} is of another unit, {RunReport.Subject(earlier)}."
        );
        Require(
            earlier.Completed && !earlier.Standing.InDoubt,
            $"{name} cannot be relied on: {(earlier.Completed ? earlier.Standing.Text : $"it {earlier.Ending}.")}"
        );
        var day = statedDay ?? lab?.TimeZone.DayOf(previous.MeasuredAt) ?? MeasuredOn;
        Require(
            day != MeasuredOn ? day < MeasuredOn
            : previous.MeasuredAt != record.MeasuredAt ? previous.MeasuredAt < record.MeasuredAt
                : earlier.Position < record.Run.Position && record.Detail.MeasuredAt is null,
            $"{name} was not measured before this one."
        );
    }

    /// <summary>The run as today's accredited scope lets it be stated.</summary>
    private RunRecord WithinScope()
    {
        var stated = record.Run.Completed && lab?.Scope is { } scope ? scope.Widen(record) : record;
        foreach (
            var (then, now) in record
                .Run.Checks.Zip(stated.Run.Checks)
                .Where(pair => pair.First.Verdict != pair.Second.Verdict)
        )
        {
            _problems.Add(
                $"With the laboratory's `cmc`, the outcome of {then.Channel} would be {now.Verdict.Word()}, and not "
                    + $"{then.Verdict.Word()}. "
                    + $"{Remedy.EvaluateAgain.Advice()}"
            );
        }

        return stated;
    }

    private List<Equipment> Equipment()
    {
        var loads =
            record.Measurement?.Sweeps.SelectMany(sweep => sweep.Hookup.LoadedPorts.Select(sweep.Hookup.End)).Distinct()
            ?? [];
        var bench = BenchFile.Restore(record.Bench);
        // One that the steps do not speak to may still stand behind the result, as a module that calibrates the
        // analyzer does.
        var instruments = bench
            .Instruments.Where(each => each.Value.Equipment != new Equipment(each.Key, null, null, null, null))
            .Select(each => each.Key)
            .Union(_sequence is null || record.Detail.Sources.Count > 0 ? [] : bench.InstrumentsOf(_sequence))
            .OrderBy(name => name != SendStep.Analyzer);
        Equipment?[] references =
        [
            record.Detail.Calibration?.RunId is null ? null : bench.Calibration?.Kit.Equipment,
            record.Detail.Check is { } check
                ? new Equipment(
                    CheckStandardName,
                    $"passed at {Formats.Time(check.Time)}, in run {check.RunId[..8]}",
                    check.Serial,
                    null,
                    null
                )
                : null,
        ];
        List<Equipment> equipment =
        [
            .. bench.EquipmentNamed(instruments, loads),
            .. bench.OtherEquipment,
            .. references.OfType<Equipment>(),
        ];
        foreach (var item in equipment)
        {
            Require(
                !(item.CalibrationDue < MeasuredOn),
                $"The equipment {item.Name} was overdue: its calibration was due on {item.CalibrationDue:yyyy-MM-dd}."
            );
        }

        return equipment.Exists(item => item.Name == SendStep.Analyzer)
            ? equipment
            : [new Equipment(SendStep.Analyzer, null, null, null, null), .. equipment];
    }

    /// <summary>The option, or else the run's answer, read with its unit so that °F is never taken for °C.</summary>
    private double? Condition(string name, string? option, Dimension dimension, double least, double most)
    {
        var answer = record.Detail.Answers.FirstOrDefault(each => Spelling.Fold(each.Key) == name);
        string? unit = _sequence?.Steps.OfType<AskStep>().FirstOrDefault(ask => ask.Key == answer.Key)?.Unit;
        try
        {
            return (option ?? (answer.Value is null ? null : $"{answer.Value} {unit}")) is { } text
                ? TypedNumbers.Within(name, text, dimension, least, most)
                : null;
        }
        catch (InputException error)
        {
            _problems.Add(Problem.Of(error));
            return double.NaN;
        }
    }

    private List<Spot> TableRows()
    {
        double[] axis = record.FrequencyHz;
        try
        {
            return request.Frequencies is { } asked
                ? Spot.Parse("frequencies", asked, record)
                : Spot.All([.. UsualFrequencies(axis).Select(hz => axis[FrequencyAxis.Nearest(axis, hz)]).Distinct()]);
        }
        catch (InputException error)
        {
            _problems.Add(Problem.Of(error));
            return [];
        }
    }

    /// <summary>The ends of the sweep, and round frequencies between them.</summary>
    private static List<double> UsualFrequencies(double[] axis)
    {
        double rough = (axis[^1] - axis[0]) / UsualRows;
        if (axis.Length <= UsualRows || axis[^1] - axis[^2] > 10 * (axis[1] - axis[0]))
        {
            return [.. Enumerable.Range(0, UsualRows).Select(row => axis[row * (axis.Length - 1) / (UsualRows - 1)])];
        }

        double decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step =
            decade
            * (
                rough <= decade ? 1
                : rough <= 2 * decade ? 2
                : rough <= 5 * decade ? 5
                : 10
            );
        return
        [
            axis[0],
            .. Enumerable
                .Range(0, UsualRows + 1)
                .Select(row => (Math.Ceiling(axis[0] / step) + row) * step)
                .Where(hz => hz < axis[^1]),
            axis[^1],
        ];
    }
}
