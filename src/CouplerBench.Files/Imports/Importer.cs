using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Imports;

/// <summary>Makes runs of saved sweeps. They are held to the same evidence as a live run.</summary>
/// <param name="Sequence">Gives band, definition and limits. Without one, everything in the data is reported.</param>
public sealed record Importer(Sequence? Sequence, Bench Bench, TimeProvider Clock)
{
    // About 1.5 dB, which leaves room for the ripple of a poor calibration on the main line.
    private const double MostPower = 1.41;

    private static readonly List<Evidence> Unwitnessed =
    [
        Evidence.Unknown(EvidenceItem.Unaltered, "A file does not tell of port extensions, fixtures or offsets."),
        Evidence.Unknown(EvidenceItem.Fresh, "A file does not tell when it was swept."),
    ];

    public double? FromHz { get; init; }

    public double? ToHz { get; init; }

    public DirectivityDefinition Definition { get; init; }

    /// <summary>The load that stood on idle ports, for a file that was put together from two-port sweeps.</summary>
    public string? IdleLoad { get; init; }

    /// <summary>What stands for the operator at the sequence's `ask` steps.</summary>
    public IReadOnlyDictionary<string, string> Answers { get; init; } = new Dictionary<string, string>();

    /// <summary>Finds a unit's earlier stages, where the limits compare with them.</summary>
    public Func<UnitKey, IReadOnlyDictionary<string, RunRecord>>? EarlierStagesOf { get; init; }

    private Specification Specification =>
        Sequence?.Specification ?? new Specification(FromHz ?? 0, ToHz ?? double.PositiveInfinity, Definition);

    private Band Band => Specification.Band;

    /// <summary>A three- or four-port file.</summary>
    /// <param name="ports">The file's ports that are P1…P4, like <c>1,2,4,3</c>; null to work them out.</param>
    public RunRecord Matrix(DataSource file, string? ports, RunLabels labels)
    {
        DataSource? Holding(int receiver, int source) =>
            file.Network.Parameters.ContainsKey(new(receiver, source)) ? file : null;
        return file.Network is { TitledByRole: true, Parameters.Count: > 0 }
            ? Sweeps(Holding(4, 2), Holding(4, 1), Holding(2, 1), null, labels)
            : InFile(file.Name, () => Mapped(file, ports, labels));
    }

    /// <summary>Separate two-port sweeps of one arm.</summary>
    public RunRecord Sweeps(
        DataSource? coupling,
        DataSource? isolation,
        DataSource? through,
        Port? port,
        RunLabels labels
    ) => Sweeps(ByRole(coupling, isolation, through, port), labels);

    /// <summary>The ports that the sweeps of one arm join.</summary>
    /// <param name="port">The arm; null to go by the sequence, or else by the reflections that the sweeps
    /// share.</param>
    public List<(DataSource File, SignalPath Path)> ByRole(
        DataSource? coupling,
        DataSource? isolation,
        DataSource? through,
        Port? port
    )
    {
        if (
            port is null
            && Specification.Definition != DirectivityDefinition.SidePorts
            && (coupling, isolation, through) is ({ } one, { } two, { } line)
            && SweepFiles.CouplesFromFirstPort(one, two, line)
        )
        {
            if (Specification.Paths?.Contains(SignalPath.Isolation(Port.P3)) != false)
            {
                port = Port.P3;
            }
            else if (PathOf(SweepRole.Coupling, null) == SignalPath.Coupling(Port.P4))
            {
                throw new InputException(
                    $"By their reflections, {one.Name} and {two.Name} are of the arm P3, and the sequence judges P4. "
                        + $"If instead {line.Name} was saved from P2 to P1, "
                        + $"give it as {Phrase.Field("sweep", "P2,P1=FILE")}."
                );
            }
        }

        (DataSource? File, SweepRole Role)[] roles =
        [
            (isolation, SweepRole.Isolation),
            (coupling, SweepRole.Coupling),
            (through, SweepRole.Through),
        ];
        return [.. roles.Where(each => each.File is not null).Select(each => (each.File!, PathOf(each.Role, port)))];
    }

    /// <summary>The ports that a sweep joins, where only its role is known.</summary>
    /// <param name="port">The arm; null to go by the sequence.</param>
    public SignalPath PathOf(SweepRole role, Port? port)
    {
        var arm = port ?? (Sequence?.Specification.Paths?.Any(path => path.To == Port.P4) == false ? Port.P3 : Port.P4);
        bool sidePorts = Specification.Definition == DirectivityDefinition.SidePorts;
        if (arm is not (Port.P3 or Port.P4) || (sidePorts && arm != Port.P4))
        {
            throw new InputException(
                $"{Phrase.Field("port")} {arm} is not where this directivity is reported. Give "
                    + $"{(sidePorts ? "P4" : "P3 or P4")}."
            );
        }

        var usual = role switch
        {
            SweepRole.Isolation => SignalPath.Isolation(arm),
            SweepRole.Coupling => SignalPath.Coupling(sidePorts ? Port.P3 : arm),
            _ => SignalPath.Through,
        };

        // A hybrid's sequence measures everything from P1, so its coupling and its isolation are of different arms.
        var measured = (Specification.Paths?.AsEnumerable() ?? [])
            .Where(path => !path.IsReflection && !path.IsThrough && path.IsCoupling == usual.IsCoupling)
            .ToList();
        return port is null && role != SweepRole.Through && measured is [var only] ? only : usual;
    }

    /// <summary>Two ports, like <c>P1,P3</c> or <c>1-3</c>.</summary>
    public SignalPath ParsePath(string text)
    {
        Port? PortOf(string name) =>
            Enum.GetValues<Port>()
                .Cast<Port?>()
                .FirstOrDefault(port =>
                    new[] { $"{port}", $"{(int)port!}", Specification.PortNames.Of(port.Value) }.Contains(
                        name,
                        StringComparer.OrdinalIgnoreCase
                    )
                );

        return
            text.Split([',', '-', '→'], StringSplitOptions.TrimEntries).Select(PortOf).ToList() is [{ } from, { } to]
            && from != to
            ? new SignalPath(from, to)
            : throw new InputException($"{PlainText.Quote(text)} does not name two ports. Write them like P1,P3.");
    }

    /// <summary>Of a whole coupler's file; null if the data does not tell.</summary>
    public string? LikeliestPorts(DataSource file)
    {
        try
        {
            return file.Export is not null
                ? string.Join(',', Enumerable.Range(1, file.Network.Ports))
                : file.Network.TitledByRole ? null : $"{PortRoles.Guess(file.Network, Band).Map}";
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Any two-port sweeps of one unit, each with the ports that its own first and second were on.</summary>
    public RunRecord Sweeps(List<(DataSource File, SignalPath Path)> given, RunLabels labels)
    {
        given = given.ConvertAll(each => (SweepFiles.WithoutCopies(each.File), each.Path));
        var measurement = SweepFiles.Join(
            given,
            path => HookupFor(path, Sequence?.Hookups.First().Ports.Count() ?? 4),
            IsCabledBackwards,
            IsJudgedBackwards
        );
        var files = given.Select(role => role.File).DistinctBy(file => file.Name).ToList();
        var stated = files.Select(file =>
            file.Export?.Calibration
            ?? StatedCorrection.Of(file.Network.Comments, [SweepFiles.TransmissionOf(file.Network)])
        );
        var detail = new RunDetail
        {
            Calibration = Calibration.Worst(stated),
            AssumedHookup = AssumedLoads(measurement.Sweeps),
        };
        return InFile(
            PlainText.List(files.Select(file => file.Name)),
            () => Import(measurement, files, [], detail, labels)
        );
    }

    private static RunRecord InFile(string name, Func<RunRecord> import)
    {
        try
        {
            return import();
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {Problem.Of(error)}");
        }
    }

    /// <summary>A sign that was left out would otherwise read as a huge directivity.</summary>
    private static void RefuseGain(Measurement measurement)
    {
        foreach (
            var reading in measurement
                .Sweeps.SelectMany(sweep => sweep.Readings)
                .Where(reading => !reading.Path.IsReflection)
        )
        {
            int at = Array.FindIndex(reading.Values, value => Decibel.Power(value) > MostPower);
            if (at >= 0)
            {
                throw new InputException(
                    $"{reading.Path} shows {Formats.Fixed(-Decibel.Loss(reading.Values[at].Magnitude), 1)} dB of gain "
                        + $"at {Formats.Hertz(measurement.FrequencyHz[at])}, "
                        + "which no coupler has. Under an S-parameter's name, a loss needs its minus sign."
                );
            }
        }
    }

    private RunRecord Mapped(DataSource file, string? ports, RunLabels labels)
    {
        var network = file.Network;
        if (network.Ports < 3)
        {
            throw new InputException(
                $"it has {PlainText.Count(network.Ports, "port")}, which is one sweep of a coupler. "
                    + $"Give two: {Phrase.Field("coupling", "FILE")} and {Phrase.Field("isolation", "FILE")}."
            );
        }

        if (!Band.HoldsPointOf(network.FrequencyHz))
        {
            throw new InputException($"the data, {Band.Of(network.FrequencyHz)}, has no point from {Band}.");
        }

        // Our own export is in the order of the roles. Limits still wait for the user's word, since it may be edited.
        ports ??=
            file.Export is not null && Specification.Limits.Count == 0
                ? string.Join(',', Enumerable.Range(1, network.Ports))
                : null;
        var map = ports is null ? Guess(network) : PortMap.Parse(ports);
        var measurement = map.Apply(network);
        var roles = map.Ports.Select(port => $"{port} is port {map.FilePorts[(int)port - 1]}");
        var note = ports is null
            ?
            [
                FindingCode.PortsGuessed.Found(
                    $"The ports' roles were worked out as {Phrase.Field("ports")} {map}: {string.Join(", ", roles)}."
                ),
            ]
            : FindingCode.PortsDoubtful.FoundIf(PortRoles.Doubt(network, Band, map));
        var (sweeps, detail) = Hookups(file, measurement.Sweeps[0], map);
        var judged = measurement
            .Sweeps[0]
            .Readings.Select(reading => reading.Path)
            .Where(path => Specification.Paths?.Contains(path) ?? true);
        var calibration = file.Export?.Calibration
            ?? StatedCorrection.Of(network.Comments, [.. judged.Select(map.Parameter)]);
        return Import(
            measurement with
            {
                Sweeps = sweeps,
            },
            [file],
            note,
            detail with
            {
                Calibration = calibration,
            },
            labels
        );
    }

    private (List<Sweep> Sweeps, RunDetail Detail) Hookups(DataSource file, Sweep matrix, PortMap map)
    {
        if (IdleLoad is null && file.Export is { Hookups.Count: > 0 } export)
        {
            var settings = export.Hookups.Select(hookup => hookup.Settings).OfType<SweepSettings>();
            return (
                MatrixHookups.AsExported(matrix, export, map, Specification.CorrectsLoads),
                new RunDetail
                {
                    AssumedHookup = export.IsCorrected && !Specification.CorrectsLoads
                        ? "The file's matrix was corrected for its loads, and is taken as it is."
                        : null,
                    StatedLoads = export.Loads,
                    StatedFixtures = MatrixHookups.FixturesOf(export, map, file.Network.FrequencyHz.Length),
                    Settings = [.. settings],
                }
            );
        }

        if (IdleLoad is null && MatrixHookups.IsFull(matrix))
        {
            return ([matrix], new RunDetail { AssumedHookup = MatrixHookups.AllAtOnce });
        }

        var pairs = MatrixHookups.InPairs(matrix, path => HookupFor(path, map.FilePorts.Count));
        return (pairs, new RunDetail { AssumedHookup = AssumedLoads(pairs) });
    }

    private PortMap Guess(Network network)
    {
        var roles = PortRoles.Guess(network, Band);
        if (roles.Rival is { } rival)
        {
            throw new InputException(
                $"the ports' roles are ambiguous. "
                    + $"Give {Phrase.Field("ports")} {roles.Map} or {Phrase.Field("ports")} {rival}, whichever the "
                    + $"datasheet says."
            );
        }

        if (Specification.Limits.Count > 0)
        {
            throw new InputException(
                $"limits are not judged on a guess at the ports' roles. "
                    + $"The likeliest is {Phrase.Field("ports")} {roles.Map}; give it if it is right."
            );
        }

        return roles.Map;
    }

    private static string AssumedLoads(IEnumerable<Sweep> sweeps)
    {
        var loads = sweeps.SelectMany(sweep => sweep.Hookup.LoadedPorts.Select(sweep.Hookup.End)).Distinct();
        return "The data is taken as two-port sweeps, "
            + $"with {PlainText.List(loads.Select(PlainText.Quote), "or")} on the idle ports.";
    }

    private bool IsCabledBackwards(SignalPath path) =>
        Sequence?.Deciding.LastOrDefault(step => step.Paths.Contains(path))?.Hookup is { } planned
        && planned.AnalyzerPort(path.From) > planned.AnalyzerPort(path.To);

    private bool IsJudgedBackwards(SignalPath path) =>
        Specification.Paths is { } judged && (judged.Contains(path) || judged.Contains(path.Reversed))
            ? !judged.Contains(path)
            : path.From > path.To;

    private Hookup HookupFor(SignalPath path, int ports)
    {
        if (IdleLoad is not null && !Bench.Loads.ContainsKey(IdleLoad))
        {
            throw new InputException(
                $"{Phrase.Field("idle-load")} names a load of the bench file: "
                    + $"{Spelling.Unknown("load", IdleLoad, Bench.Loads.Keys)}"
            );
        }

        var planned = Sequence
            ?.Deciding.LastOrDefault(step => step.Paths.Contains(path) || step.Paths.Contains(path.Reversed))
            ?.Hookup;
        return Hookup.Across(path, ports, port =>
            IdleLoad ?? (planned?.LoadedPorts.Contains(port) == true ? planned.End(port) : Hookup.DefaultLoad)
        );
    }

    private RunRecord Import(
        Measurement measurement,
        List<DataSource> files,
        IEnumerable<Finding> notes,
        RunDetail detail,
        RunLabels labels
    )
    {
        List<Finding> findings =
        [
            .. notes,
            .. files.SelectMany(file =>
                file.Network.Warnings.Select(warning =>
                    FindingCode.FileReading.Found(files.Count > 1 ? $"{file.File.Name}: {warning}" : warning)
                )
            ),
            .. files.SelectMany(file => file.Export?.Findings ?? []),
        ];
        if (Specification.ImpedanceOhm is { } ohm and not 50 && files.TrueForAll(file => !file.Network.StatesImpedance))
        {
            measurement = measurement with { ImpedanceOhm = ohm };
            findings.Add(
                FindingCode.ImpedanceAssumed.Found(
                    "The data does not state its impedance; "
                        + $"it was taken to be the sequence's {Formats.Short(ohm)} ohm."
                )
            );
        }
        else if (Sequence is null && measurement.ImpedanceOhm != 50)
        {
            findings.Add(
                FindingCode.OtherImpedance.Found(
                    double.IsNaN(measurement.ImpedanceOhm)
                        ? "The ports do not share one real reference impedance."
                        : $"The data is referred to {Formats.Short(measurement.ImpedanceOhm)} ohm."
                )
            );
        }

        RefuseGain(measurement.Within(Band));
        var (export, simulated) =
            (files is [var only] ? only.Export : null, files.Exists(file => file.Export?.Simulated == true));
        if (export?.Basis?.Stage is { } stage && (Sequence?.Stage ?? stage) != stage)
        {
            throw new InputException(
                $"it was measured in the stage {stage}, and these limits are for {Sequence!.Stage}."
            );
        }

        detail = detail with
        {
            Sources = files.ConvertAll(file => file.File),
            Answers = Answers,
            ExportOf = export?.Source,
            Stage = export?.Basis?.Stage,
            Stages = export?.Basis?.Stages,
        };
        var observed = new Observations(detail)
        {
            Measurement = measurement,
            Findings = findings,
            Claims =
            [
                .. files.SelectMany(file =>
                    file.Export is { Evidence.Count: > 0 } export ? export.Evidence : Unwitnessed
                ),
            ],
            Simulated = simulated,
            EarlierStages =
                EarlierStagesOf?.Invoke(new UnitKey(Sequence?.Part, labels.Serial, simulated))
                ?? new Dictionary<string, RunRecord>(),
        };
        var now = Clock.GetUtcNow();
        var start = RunRecord.Start(RunKind.Imported, labels, Sequence, Bench, now);
        return RunRecord.Assemble(start, observed, Evaluation.Evaluate(observed, Specification, Bench), now);
    }
}
