using System.Text.RegularExpressions;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Releases;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Parts;
using CouplerBench.Files.Releases;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Sequences;

/// <summary>Reads a sequence file, and refuses whatever could not be measured or judged.</summary>
public static partial class SequenceFile
{
    private enum LoadCorrectionMode
    {
        Off,
        Auto,
    }

    private enum EvidenceNeed
    {
        Optional,
        Required,
    }

    /// <param name="part">Chooses the row, if the sequence is that of a family.</param>
    public static Sequence Read(string path, string? part = null) => Parse(YamlFile.ReadText(path), part);

    public static Sequence Parse(SourceText source, string? part = null)
    {
        var file = new YamlFile(source);
        if (SequenceFamily.Of(file, source) is { } family)
        {
            return family.Row(part);
        }

        var sequence = Parse(file, source, row: null);
        if (part is not null && !part.Equals(sequence.Part, StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException(
                $"{Phrase.File(source.Name)} has no table of parts, and is not for {PlainText.Quote(part)}. Leave "
                    + $"out {Phrase.Field("part")}."
            );
        }

        return Marked(sequence, SequenceContent.Of(file.Root, []), ReleaseFile.Beside(source).ReadOrNone());
    }

    /// <summary>The stage that a sequence tests, which is the same for every row of a family.</summary>
    public static string? StageOf(SourceText source) => StageReader.Name(new YamlFile(source).Root["stage"]);

    /// <summary>A sequence; or, for a family where no part is given, that of each row.</summary>
    public static IEnumerable<Sequence> ReadAll(string path, string? part) =>
        part is null ? ParseAll(ReadText(path)) : [Read(path, part)];

    public static IEnumerable<Sequence> ParseAll(SourceText source) =>
        SequenceFamily.Of(source) is { Parts.Count: > 0 } family ? family.Parts.Select(family.Row) : [Parse(source)];

    public static SourceText ReadText(string path) => YamlFile.ReadText(path);

    /// <summary>The sequence as it was stored with a run, with that run's row. No file is opened.</summary>
    public static Sequence? Restore(RunRecord record)
    {
        if (record.Sequence is not { } source)
        {
            return null;
        }

        var (file, row) = (new YamlFile(source) { Stored = true }, record.Detail.PartRow);
        return Parse(file, source, row) with
        {
            Photo = record.Photo,
            Hash = record.Detail.SequenceHash ?? SequenceContent.Of(file.Root, row is null ? [] : [row]).Hash,
            Released = record.Detail.Released == true,
        };
    }

    /// <summary>
    /// Another text, with a stored run's row and photo. No file is opened, and nobody has released a change.
    /// </summary>
    public static Sequence Edited(SourceText text, RunRecord record)
    {
        var edited = Restore(
            record with
            {
                Sequence = text,
                Detail = record.Detail with { SequenceHash = null, Released = null },
            }
        )!;
        bool isUnchanged =
            record.Sequence is { } stored
            && edited.Revision == record.Run.Revision
            && SequenceContent.WithoutTable(text) == SequenceContent.WithoutTable(stored);
        return isUnchanged ? Restore(record)! : edited;
    }

    internal static Sequence Marked(Sequence sequence, SequenceContent content, List<Release> releases)
    {
        sequence = sequence with { Hash = content.Hash };
        return sequence with { Released = releases.Exists(release => release.Covers(sequence)) };
    }

    internal static Sequence Parse(YamlFile file, SourceText source, IReadOnlyDictionary<string, string>? row)
    {
        var root = (row is null ? file.Root : new RowFiller(row).Fill(file.Root)).Section(
            "parts",
            "port-names",
            "photo",
            "name",
            "part",
            "revision",
            "stage",
            "stages",
            "serial-pattern",
            "serial-example",
            "require",
            "sweep",
            "impedance",
            "calibration",
            "evidence",
            "directivity",
            "decision-rule",
            "load-correction",
            "steps",
            "finally",
            "limits",
            "error-ranges"
        );
        var definition = root["directivity"].Word<DirectivityDefinition>("definition of directivity") ?? default;
        var sweep = SweepReader.Read(root["sweep"].Required());
        var reader = new StepReader(root["steps"].Required(), definition);
        var measured = Sequence.DecidingOf(reader.Steps).SelectMany(step => step.Paths).ToHashSet();
        var (stage, stages) = StageReader.Read(root);
        var limitReader = new LimitReader(sweep, reader.Sound ? measured : null, definition)
        {
            Adjusted = reader.Steps.Exists(step => step is AdjustStep),
            EarlierStages = [.. stages.TakeWhile(each => each != stage)],
        };
        var limits = limitReader.Read(root["limits"]);
        var calibration = root["calibration"];
        var specification = new Specification(sweep?.StartHz ?? 0, sweep?.StopHz ?? 0, definition)
        {
            Paths = measured,
            Sweep = sweep,
            Calibration = (calibration.Entries is null ? calibration.Word<CalibrationNeed>() : null) ?? default,
            EvidenceRequired = root["evidence"].Word<EvidenceNeed>() == EvidenceNeed.Required,
            Limits = limits.FindAll(limit => limit.ChangeFrom is null),
            ChangeLimits = limits.FindAll(limit => limit.ChangeFrom is not null),
            AnswerLimits = [.. reader.Steps.OfType<AskStep>().SelectMany(ask => ask.Limits).Distinct()],
            Named = [.. reader.Named.Union(limits.Select(limit => limit.Channel.Quantity))],
            PortNames = NamesOf(root["port-names"]),
            Rule = root["decision-rule"].Word<DecisionRule>() ?? default,
            CorrectsLoads =
                root["load-correction"].Word<LoadCorrectionMode>("load correction") == LoadCorrectionMode.Auto,
            ImpedanceOhm = root["impedance"].Number(Dimension.Ohms, 1, 1000) ?? 50,
            Load = Load(root["error-ranges"].Section("vswr", "return-loss", "rho", "power")),
        };

        string name = root["name"].Text() ?? Path.GetFileNameWithoutExtension(source.Name);
        var sequence = new Sequence(source, name, sweep!, reader.Steps, reader.Finally(root["finally"]), specification)
        {
            Part = (row is null ? root["part"] : root["part"] with { Scalar = row[PartsTable.PartColumn] }).Label(),
            PartRow = row,
            Unreached = [.. limitReader.Unreached.Distinct()],
            Photo = file.Stored ? null : PhotoOf(root["photo"], source),
            Revision = root["revision"].Text(),
            Stage = stage,
            Stages = stages,
            SerialPattern = SerialPattern(root["serial-pattern"]),
            SerialExample = root["serial-example"].Text(),
            Require =
            [
                .. root["require"].List().Select(word => word.Word<RequiredLabel>("label") ?? default).Distinct(),
            ],
            Recall = calibration.Entries is null ? null : Recall(calibration.Section("recall")["recall"].Required()),
        };
        if (sequence is { SerialPattern: not null, SerialExample: { } example } && !sequence.FitsPattern(example))
        {
            root["serial-example"].Problem("serial-example does not match serial-pattern.");
        }

        file.ThrowIfProblems(row is null ? "" : $"for {PlainText.Quote(row[PartsTable.PartColumn])}, ");
        return sequence;
    }

    private static PortNames NamesOf(YamlValue names)
    {
        const int Longest = 20;
        names.Section("P1", "P2", "P3", "P4");
        var byPort = Keyword
            .All<Port>()
            .Where(port => names[port].Text() is not null)
            .ToDictionary(port => port, port => names[port].Scalar!.Trim());
        if (
            byPort.Values.Any(name => name.Length is 0 or > Longest)
            || byPort.Values.Distinct(StringComparer.OrdinalIgnoreCase).Count() < byPort.Count
        )
        {
            names.Problem($"each port needs a name of its own, of 1 to {Longest} characters.");
        }

        return new PortNames(byPort);
    }

    private static SourceText? PhotoOf(YamlValue value, SourceText sequence)
    {
        const int MaxMegabytes = 4;
        SourceText? photo = null;
        value.Read(name =>
        {
            byte[] bytes = InputFile.Read(YamlFile.Beside(sequence, name), MaxMegabytes);
            photo = new SourceText(Path.GetFileName(name), Convert.ToBase64String(bytes));
            if (bytes is not ([0xFF, 0xD8, ..] or [0x89, (byte)'P', (byte)'N', (byte)'G', ..]))
            {
                throw new InputException($"{name} must be a JPEG or a PNG picture.");
            }

            return true;
        });
        return photo;
    }

    private static MeterLoad Load(YamlValue ranges)
    {
        double?[] given =
        [
            ranges["vswr"].Number(Dimension.Vswr, least: 1) is { } vswr ? Decibel.Rho(vswr) : null,
            ranges["return-loss"].Number(Dimension.Decibels) is { } db ? Decibel.Magnitude(Math.Abs(db)) : null,
            ranges["rho"].Number(Dimension.Number, 0, 1),
        ];
        if (given.Count(rho => rho is not null) > 1)
        {
            ranges.Problem("give the load once: as vswr, return-loss or rho.");
        }

        return new MeterLoad(
            given.Max() ?? MeterLoad.Usual.Rho,
            ranges["power"].Number(Dimension.Watts, 1e-15, 1e9) ?? MeterLoad.Usual.PowerW
        );
    }

    private static string? SerialPattern(YamlValue value)
    {
        try
        {
            return value.Text() is { } pattern && Sequence.SerialRegex(pattern) is not null ? pattern : null;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            value.Problem($"serial-pattern is not a plain regular expression: {PlainText.Printable(error.Message)}");
            return null;
        }
    }

    // The name goes inside a SCPI command, where a quote or a semicolon would end it.
    private static string? Recall(YamlValue value)
    {
        string? name = value.Text();
        if (name is not null && !CalibrationName().IsMatch(name))
        {
            value.Problem(
                $"the calibration name {PlainText.Quote(name)} may hold only "
                    + "letters, digits, spaces and . _ - + ( ) : / \\"
            );
        }

        return name;
    }

    [GeneratedRegex(@"\A[A-Za-z0-9 ._\-+():/\\]+\z")]
    private static partial Regex CalibrationName();
}
