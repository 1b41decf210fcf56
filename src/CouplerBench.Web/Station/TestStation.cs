using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencing.Runs;
using CouplerBench.Sequencing.Sequencer;
using CouplerBench.Sequencing.Sequences;
using CouplerBench.Storage;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Station;

/// <summary>
/// The one bench behind the page. It takes what any tab sends, and tests one unit at a time on a thread of its own.
/// </summary>
internal sealed class TestStation(Site site) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly Database _database = site.Open();
    private readonly DateTimeOffset _opened = RunRecord.Now(site.Clock);
    private Rig? _rig;
    private (Task Work, PageOperator Operator, CancellationTokenSource Abort)? _unit;

    public event Action? Stored;

    public Screen Screen { get; } = new(new StationView(site.Bench.Station, site.Rig!.OwnSimulator));

    public void Show(Status plant) => Screen.Change(view => view with { Plant = plant });

    public void Choose(string? file, string? @operator, string? lot)
    {
        var labels = new RunLabels("-", lot, @operator);
        var job = new Job(file!, site.Sequences!.Read(file), labels.Operator, labels.Lot);
        lock (_gate)
        {
            RequireIdle();
            RigFor(job.Sequence);
            Screen.Change(view => Cleared(view) with { Job = job, Lot = Count(job) });
        }
    }

    /// <summary>Enter was pressed, with whatever had been typed or scanned.</summary>
    public void Enter(string? promptId, string typed)
    {
        lock (_gate)
        {
            var view = Screen.View;
            string text = typed.Trim();
            bool current = promptId == view.PromptId;
            if (current && view is { Awaiting: Awaiting.Serial, Job: { } job } && text.Length > 0)
            {
                Scan(job, text);
            }
            else if (current && Answers(view.Awaiting, text))
            {
                Screen.Change(shown =>
                    shown with
                    {
                        Awaiting = Awaiting.Nothing,
                        Instruction = null,
                        Notice = null,
                        Moved = [],
                        Suspects = [],
                    }
                );
                _unit!.Value.Operator.Give(view.Awaiting == Awaiting.Decision ? text.ToLowerInvariant() : text);
            }
            else if (text.Length > 0)
            {
                // The scan of another unit must not confirm a hook-up, nor leave the last verdict standing as if it
                // were that unit's.
                string notice = view.Serial is null
                    ? "The screen was out of date. Scan again."
                    : $"{PlainText.Quote(text)} was ignored: {view.Serial} is still under test.";
                Screen.Change(shown => (shown.Serial is null ? Cleared(shown) : shown) with { Notice = notice });
            }
        }
    }

    public void Retest(string? promptId)
    {
        lock (_gate)
        {
            if (Screen.View is { Result: { } last, Job: { } job } view && promptId == view.PromptId)
            {
                Start(job.Sequence, new RunLabels(last.Serial, job.Lot, job.Operator, last.Id));
            }
        }
    }

    public void Rerun(RunRecord original)
    {
        var sequence = SequenceFile.Parse(
            original.Sequence ?? throw new InputException($"Run {original.Run.ShortId} has no sequence to run again.")
        );
        lock (_gate)
        {
            RequireIdle();
            Start(
                sequence,
                new RunLabels(original.Run.Serial, original.Run.Lot, Screen.View.Job?.Operator, original.Run.Id)
            );
        }
    }

    public void Stop()
    {
        lock (_gate)
        {
            _unit?.Abort.Cancel();
        }
    }

    public void Dispose()
    {
        Stop();
        _unit?.Work.Wait();
        _rig?.Dispose();
        _database.Dispose();
    }

    private static bool Answers(Awaiting awaiting, string text) =>
        awaiting switch
        {
            Awaiting.Enter => text.Length == 0,
            Awaiting.Answer => text.Length > 0,
            Awaiting.Decision => text.Length == 0
                || text.Equals(PageOperator.Insist, StringComparison.OrdinalIgnoreCase),
            _ => false,
        };

    private static StationView Cleared(StationView view) =>
        new(view.Station, view.Simulated)
        {
            Job = view.Job,
            Lot = view.Lot,
            Analyzer = view.Analyzer,
            Plant = view.Plant,
        };

    private void RequireIdle()
    {
        if (Screen.View.Serial is { } serial)
        {
            throw new InputException($"{PlainText.Quote(serial)} is under test. Finish or stop it first.");
        }
    }

    private Rig RigFor(Sequence sequence)
    {
        if (_rig?.Sequence.Source != sequence.Source)
        {
            var next = new Rig(sequence, site.Bench, site.Rig!);
            _rig?.Dispose();
            _rig = next;
        }

        return _rig;
    }

    private void Scan(Job job, string serial)
    {
        try
        {
            Start(job.Sequence, new RunLabels(serial, job.Lot, job.Operator));
        }
        catch (Exception error) when (error is InputException or StorageException)
        {
            Screen.Change(view => Cleared(view) with { Notice = error.Message });
        }
    }

    private void Start(Sequence sequence, RunLabels labels)
    {
        sequence.CheckSerial(labels.Serial);
        var rig = RigFor(sequence);
        var before = _database
            .History.Runs(new RunFilter { Serial = labels.Serial })
            .FirstOrDefault(run => run.Part == sequence.Part && !run.Voided);
        Screen.Change(view =>
            Cleared(view) with
            {
                Awaiting = Awaiting.Nothing,
                Serial = labels.Serial,
                TestedBefore = before,
            }
        );
        var (@operator, abort) = (new PageOperator(Screen, rig, site.Clock), new CancellationTokenSource());
        _unit = (
            Task.Factory.StartNew(
                () => Finish(UnitSequencer.Run(rig, _database.Store, @operator, labels, site.Clock, abort.Token)),
                TaskCreationOptions.LongRunning
            ),
            @operator,
            abort
        );
    }

    private void Finish(RunRecord record)
    {
        var run = record.Run;
        var plots = run.Completed
            ? TracePlot.ByQuantity(record.FrequencyHz, record.Traces, [.. run.Checks.Select(check => check.Limit)])
            : [];
        var failed = run
            .Checks.Where(check => check.Verdict != Sequencing.Judging.CheckVerdict.Pass)
            .Select(check => Words.Title(check.Channel with { Port = null }))
            .ToList();
        lock (_gate)
        {
            _unit?.Operator.Dispose();
            _unit?.Abort.Dispose();
            _unit = null;
            Screen.Change(view =>
                Cleared(view) with
                {
                    Result = run,
                    Simulated = run.Simulated,
                    TestedBefore = view.TestedBefore,
                    Plots =
                    [
                        .. plots
                            .OrderBy(plot =>
                                !failed.Exists(name => plot.Description.StartsWith(name, StringComparison.Ordinal))
                            )
                            .Take(2),
                    ],
                    Analyzer = run.Completed
                        ? view.Analyzer
                        : new Status(
                            "not connected; tries again at the next unit",
                            run.Verdict == Verdict.Error ? Tone.Bad : Tone.Quiet
                        ),
                    Lot = view.Job is { } job ? Count(job, run.Simulated) : null,
                }
            );
        }

        Stored?.Invoke();
    }

    /// <summary>Without a lot, the units since the station was opened.</summary>
    private LotCount? Count(Job job, bool? simulated = null)
    {
        try
        {
            var filter = new RunFilter
            {
                Lot = job.Lot,
                Part = job.Sequence.Part,
                Since = job.Lot is null ? _opened : null,
            };
            var population = new Population(_database.History.Runs(filter), simulated ?? Screen.View.Simulated);
            return new LotCount(population.Units, population.FirstPassYield);
        }
        catch (StorageException)
        {
            // The verdict already says that the database failed.
            return null;
        }
    }
}
