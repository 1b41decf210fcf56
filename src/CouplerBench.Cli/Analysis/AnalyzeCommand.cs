using CouplerBench.Cli.Shell;
using CouplerBench.Cli.Testing;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Imports;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations;
using CouplerBench.Operations.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Cli.Analysis;

internal static class AnalyzeCommand
{
    private static readonly string[] SweepOptions = ["coupling", "isolation", "through"];

    public static Verb Create() =>
        new Verb("analyze", "Evaluate saved sweeps", "unit.s4p --ports 1,2,3,4", Run)
            .Operands("FILE", "Three- or four-port files, or folders of them", least: 0)
            .Value("ports", "LIST", "The file's ports that are P1 to P4, like 1,2,4,3; otherwise they are worked out")
            .Value("coupling", "FILE", "A two-port sweep of the coupling")
            .Value("isolation", "FILE", "A two-port sweep of the isolation")
            .Value("through", "FILE", "A two-port sweep of the main line")
            .Value("port", "PORT", "The arm that those sweeps are of: P3, or P4 unless given")
            .Values(
                "sweep",
                "PORTS=FILE",
                "Any two-port sweep, after the two ports that it joins, like P1,P3=a.s2p; repeatable"
            )
            .Value("idle-load", "NAME", "The files were put together from two-port sweeps, with this load of the bench")
            .Value("sequence", "FILE", "Takes the band, definition and limits from it")
            .Part()
            .Values("answer", "NAME=VALUE", "The answer to one of its `ask` steps; repeatable")
            .Value("from", "FREQUENCY", "Without a sequence: the start of the band")
            .Value("to", "FREQUENCY", "Without a sequence: its end")
            .Value("directivity", "WORD", "Without a sequence: reversed, side-ports or loss-corrected")
            .Flag("store", "Keep each run in the database")
            .Value("serial", "TEXT", "The unit's serial; otherwise the file's name")
            .Value("lot", "TEXT", "The lot")
            .Value("operator", "NAME", "Who measured")
            .Purpose("production")
            .Database()
            .Json();

    private static int Run(Invocation call)
    {
        var jobs = Jobs(call, Importer(call));
        using var workspace = call.Flag("store") ? call.OpenWorkspace(create: true) : null;
        var outcomes = new List<string>();
        int exit = ExitCode.Pass;
        foreach (var (record, problem) in Ahead(jobs, call.Abort))
        {
            if (record is null)
            {
                call.Terminal.Problem(problem!);
            }
            else
            {
                Present(call, workspace, record);
            }

            exit = ExitCode.Worse(exit, record is null ? ExitCode.BadInput : ExitCode.Of(record.Run.Verdict));
            outcomes.Add(record?.Run.Verdict.Word() ?? "refused");
            call.Terminal.Progress("Analysing", outcomes.Count, jobs.Count);
        }

        if (outcomes is not ["refused"])
        {
            var tally = outcomes.CountBy(word => word).Select(count => $"{count.Value} {count.Key}");
            string kept =
                workspace is null ? "Nothing was stored; --store keeps runs." : $"Stored in {workspace.Name}.";
            call.Terminal.Tell(
                $"{PlainText.Count(jobs.Count, "file")}: {string.Join(", ", tally)}. {kept}",
                Tone.Quiet
            );
        }

        return exit;
    }

    private static void Present(Invocation call, Workspace? store, RunRecord record)
    {
        record = store?.Runs.Store(record) ?? Previewed(call, record);
        RunCommand.Present(call, record);
        if (store is not null)
        {
            call.Terminal.Tell($"Run {record.Run.ShortId}", Tone.Quiet);
        }
    }

    /// <summary>The database is opened only for a file that has to do with its runs.</summary>
    private static RunRecord Previewed(Invocation call, RunRecord record)
    {
        if (record.Run.Basis is { ExportOf: null, ComparedWith: [] })
        {
            return record;
        }

        using var workspace = call.WorkspaceOptions.Open(create: false);
        return workspace.Runs.Preview(record);
    }

    private static Importer Importer(Invocation call)
    {
        if (call.Value("part") is not null && call.Value("sequence") is null)
        {
            throw new InputException("--part chooses a row of a family's sequence. Give --sequence too.");
        }

        var sequence = call.Value("sequence") is { } path ? SequenceFile.Read(path, call.Value("part")) : null;
        if (sequence is not null && (call.Value("from") ?? call.Value("to") ?? call.Value("directivity")) is not null)
        {
            throw new InputException(
                "A sequence sets the band and the definition itself. Leave out --from, --to and --directivity."
            );
        }

        return new Importer(sequence, call.Bench, call.Clock)
        {
            IdleLoad = call.Value("idle-load") is { } load ? Spelling.Fold(load) : null,
            Answers = GivenAnswers.Of(call.Values("answer"), sequence),
            FromHz = call.Number("from", Dimension.Frequency),
            ToHz = call.Number("to", Dimension.Frequency),
            Definition = call.Word<DirectivityDefinition>("directivity") ?? default,
            EarlierStagesOf = UnitService.EarlierStages(sequence, call.WorkspaceOptions),
        };
    }

    private static List<Func<RunRecord>> Jobs(Invocation call, Importer importer)
    {
        var (serial, lot, @operator, ports, hash) = (
            call.Value("serial"),
            call.Value("lot"),
            call.Value("operator"),
            call.Value("ports"),
            call.Flag("store")
        );
        var purpose = call.Word<Purpose>("purpose") ?? Purpose.Production;
        RunLabels Labels(string path) =>
            new(serial ?? Path.GetFileNameWithoutExtension(path), lot, @operator) { Purpose = purpose };
        var files = call.Operands("FILE").SelectMany(Wildcards.Expand).SelectMany(FilesOf).ToList();
        string?[] sweeps = Array.ConvertAll(SweepOptions, call.Value);
        var joined = call.Values("sweep").ConvertAll(given => SweepOf(importer, given));
        if (sweeps.Concat(joined.Select(each => each.File)).FirstOrDefault(path => path is not null) is not { } first)
        {
            RequireWholeFiles(call, files.Count);
            return files.ConvertAll(
                Func<RunRecord> (path) => () => importer.Matrix(DataSource.Read(path, hash), ports, Labels(path))
            );
        }

        if (files.Count > 0 || ports is not null)
        {
            throw new InputException(
                "Give whole couplers' files with --ports, or separate sweeps with --coupling and --isolation, not both."
            );
        }

        var port = call.Word<Port>("port");
        DataSource? Read(int role) => sweeps[role] is { } path ? DataSource.Read(path, hash) : null;
        return
        [
            () =>
                importer.Sweeps(
                    [
                        .. importer.ByRole(Read(0), Read(1), Read(2), port),
                        .. joined.Select(each =>
                            (DataSource.Read(each.File, hash) with { PortsAreStated = true }, each.Path)
                        ),
                    ],
                    Labels(first)
                ),
        ];
    }

    private static (string File, SignalPath Path) SweepOf(Importer importer, string given) =>
        given.Split('=', 2) is [var ports, { Length: > 0 } file]
            ? (file, importer.ParsePath(ports))
            : throw new InputException($"--sweep {PlainText.Quote(given)}: write it like P1,P3=coupled.s2p.");

    private static void RequireWholeFiles(Invocation call, int files)
    {
        if (files == 0)
        {
            throw new InputException("Name a file or folder, or give --coupling and --isolation, or --sweep.");
        }

        if (call.Value("port") is not null)
        {
            throw new InputException(
                "--port goes with --coupling and --isolation. For a whole coupler's file, give --ports."
            );
        }

        if (call.Value("serial") is not null && files > 1)
        {
            throw new InputException("--serial names one unit, and there are several files.");
        }
    }

    private static IEnumerable<string> FilesOf(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.Hidden | FileAttributes.ReparsePoint,
        };
        var found = Directory
            .EnumerateFiles(path, "*", options)
            .Where(DataFile.IsData)
            .Order(StringComparer.Ordinal)
            .ToList();
        if (found.Count == 0)
        {
            throw new InputException($"{path}: this folder holds no data file.");
        }

        return found;
    }

    /// <summary>Works on the next few files while this one is printed. One bad file does not stop the rest.</summary>
    private static IEnumerable<(RunRecord? Record, string? Problem)> Ahead(
        List<Func<RunRecord>> jobs,
        CancellationToken abort
    )
    {
        static (RunRecord?, string?) Attempt(Func<RunRecord> job)
        {
            try
            {
                return (job(), null);
            }
            catch (InputException error)
            {
                return (null, error.Message);
            }
        }

        var started = new Queue<Task<(RunRecord?, string?)>>();
        for (int next = 0; next < jobs.Count || started.Count > 0;)
        {
            while (next < jobs.Count && started.Count < 2 * Math.Min(4, Environment.ProcessorCount))
            {
                var job = jobs[next++];
                started.Enqueue(Task.Run(() => Attempt(job), abort));
            }

            yield return started.Dequeue().WaitAsync(abort).GetAwaiter().GetResult();
        }
    }
}
