using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Releases;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Operations.Labels;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Stations;

/// <summary>What each command means to a station. It runs only from the station's queue.</summary>
internal sealed class CommandHandler(
    Bench bench,
    StationOptions options,
    StationLoop loop,
    StationRunner runner,
    LabelQueue? labels
)
{
    private const int MostCautions = 3;
    private static readonly Accepted Done = new();

    private bool _closing;

    private StationState State => loop.State;

    private ISequenceSource Sequences => options.Sequences!;

    public Accepted Handle(StationCommand command) =>
        command switch
        {
            ChooseJob job => Choose(job),
            ChangeOperator change => Choose(IdleJob() with { Operator = change.Name }),
            Scan scan => Interpret(scan),
            AnswerPrompt answer => Answer(answer),
            TestUnit unit => ShowingRefusal(unit.Serial, () => TestNamed(unit)),
            Retest retest => Repeat(retest),
            RerunUnit rerun =>
                Rerun(rerun.Rerun.Sequence, rerun.Rerun.Original.Run, rerun.Lot, rerun.Purpose, rerun.By),
            CheckBench check => Check(check),
            Calibrate calibrate => StartCalibration(calibrate.Sequences, calibrate.By),
            MeasureLoad load => Measure(load),
            ApplyRemedy remedy => Apply(remedy.By),
            StopWork => Stop(),
            PrintLabel label => Print(label.Run),
            Refresh => ReadRecords(),
            _ => throw new ArgumentOutOfRangeException(nameof(command)),
        };

    /// <summary>Aborts what is under way, and starts nothing more. The task ends when the bench is idle.</summary>
    public Task Close()
    {
        _closing = true;
        runner.Stop();
        return runner.Idle;
    }

    private Accepted Choose(ChooseJob choice)
    {
        string? file = (choice.Part is null ? null : Sequences.FileFor(choice.Part, choice.File)) ?? choice.File;
        var (name, lot) = (RunLabels.CleanName(choice.Operator), RunLabels.CleanLot(choice.Lot));
        var purpose = choice.Study is null ? choice.Purpose : Purpose.Study;
        return Choose(
            new Job(file!, Sequences.Read(file, choice.Part), name, lot) { Study = choice.Study, Purpose = purpose }
        );
    }

    private Accepted Choose(Job job, string? notice = null)
    {
        job.Sequence.ValidateLabels(job.Lot, job.Operator ?? job.Study?.Operators[0]);
        RequireIdle();
        ReleaseRule.RequireUsable(bench, job.Sequence, job.Purpose);
        var link = runner.SessionFor(job.Sequence).Connected ? State.Analyzer : AnalyzerLink.Closed;
        loop.State = runner.WithRecords(State.Cleared() with { Job = job, Analyzer = link, Notice = notice });
        return Done;
    }

    private Accepted Interpret(Scan scan)
    {
        bool current = scan.PromptId == State.PromptId;
        if (current && State.Activity?.Prompt?.IsAnsweredBy(scan.Text) == true)
        {
            return Answer(new AnswerPrompt(scan.Text, scan.PromptId));
        }

        return ShowingRefusal(
            scan.Text,
            () =>
            {
                var code = ScanCode.Read(scan.Text, !scan.By.IsMachine, bench, IsPart);
                return code.Kind switch
                {
                    ScanKind.Next when current => Apply(scan.By),
                    ScanKind.Nothing or ScanKind.Next => Done,
                    _ when State.Activity is { } activity => Ignore(scan.Text, activity.Serial),
                    _ when !current || State.Job is null => throw new InputException(
                        "The screen was out of date. Scan again."
                    ),
                    ScanKind.CheckStandard => Check(new CheckBench(scan.By)),
                    ScanKind.Part => ChangePart(code.Part!),
                    _ => Test(code, scan.By),
                };
            }
        );
    }

    /// <summary>
    /// A handler's scanner reads the same codes. It names its job itself, so a part number changes nothing.
    /// </summary>
    private Accepted TestNamed(TestUnit unit)
    {
        var code = ScanCode.Read(unit.Serial.Trim(), byPerson: false, bench, IsPart);
        return code.Kind switch
        {
            ScanKind.Part => throw new InputException(
                $"{PlainText.Quote(unit.Serial)} is a part's number, and not a serial."
            ),
            ScanKind.CheckStandard when IdleJob().Purpose == Purpose.Production => Check(new CheckBench(unit.By)),
            _ => Test(ScanCode.OfUnit(unit.Serial), unit.By),
        };
    }

    private bool IsPart(string text) =>
        State is { Activity: null, Job: { Study: null } job } && Sequences.FileFor(text, job.File) is not null;

    private Accepted ChangePart(string part)
    {
        var job = IdleJob();
        string file =
            Sequences.FileFor(part, job.File)
            ?? throw new InputException(
                $"That is a unit of {PlainText.Quote(part)}, for which there is no sequence here."
            );
        job = job with { File = file, Sequence = Sequences.Read(file, part) };
        string lot = job.Lot is null ? "" : $" The lot is still {job.Lot}.";
        return Choose(job, $"The part is now {job.Sequence.Part}.{lot}");
    }

    /// <summary>
    /// Another unit's scan must not confirm a hook-up, nor let the coming verdict be taken for its own.
    /// </summary>
    private Accepted Ignore(string text, string serial)
    {
        if (ScanCode.Names(text, serial))
        {
            loop.State = State with { Notice = $"{serial} was scanned twice. It is under test already." };
            return Done;
        }

        string caution = $"{PlainText.Quote(text)} was ignored, and is NOT tested. This is {serial}.";
        var earlier = State.Cautions.Except([caution]).TakeLast(MostCautions - 1);
        loop.State = State with { Cautions = [.. earlier, caution] };
        return Done;
    }

    private Accepted Answer(AnswerPrompt answer)
    {
        if (answer.PromptId != State.PromptId)
        {
            throw new NotReadyException("That is not the present prompt. Read the station's state again.");
        }

        if (State.Activity?.Prompt?.IsAnsweredBy(answer.Text) != true)
        {
            throw new NotReadyException(
                $"The station awaits {State.Awaiting.Word()}, and {PlainText.Quote(answer.Text)} does not answer that."
            );
        }

        loop.State = State.Prompting(null) with { Notice = null };
        runner.Answer(answer.Text);
        return Done;
    }

    /// <summary>A label names its unit's part too.</summary>
    private Accepted Test(ScanCode unit, Requester by)
    {
        if (unit.Part is not { } part || part.Equals(IdleJob().Sequence.Part, StringComparison.OrdinalIgnoreCase))
        {
            return Test(unit.Serial!, by);
        }

        ChangePart(part);
        return Test(unit.Serial!, by, caution: State.Notice);
    }

    /// <summary>The file is read for each unit, so that none passes by a limit that QA has since tightened.</summary>
    private Accepted Test(string serial, Requester by, string? parent = null, string? caution = null)
    {
        var job = IdleJob();
        var sequence = Sequences.Read(job.File, job.Row);
        string known = runner.Shift.SerialOf(sequence, new RunLabels(serial).Serial);
        string?[] cautions =
        [
            caution,
            sequence.Hash == job.Sequence.Hash ? null : $"{job.File} has changed, and this unit follows the new file.",
            known == serial.Trim() ? null : $"{PlainText.Quote(serial)} is the unit {PlainText.Printable(known)}.",
        ];
        job = job with
        {
            Sequence = sequence,
            Operator = job.Study is { } study ? runner.Shift.StudyOperator(study, known, by) : by.Name ?? job.Operator,
        };
        return StartUnit(
            job,
            known,
            parent,
            by,
            State.Cleared() with
            {
                Job = job,
                Cautions = [.. cautions.OfType<string>()],
            }
        );
    }

    private Accepted Repeat(Retest retest)
    {
        if (retest.PromptId != State.PromptId || State.Result?.Run is not { Kind: RunKind.Measured } last)
        {
            return Done;
        }

        var by = retest.By;
        return ShowingRefusal(last.Serial, () =>
            State.Rerun is { } rerun
                ? Rerun(rerun.Sequence, last, null, null, by with { Name = by.Name ?? rerun.Operator })
                : Test(last.Serial, by, last.Id)
        );
    }

    private Accepted Rerun(Sequence sequence, Run original, string? lot, Purpose? purpose, Requester by)
    {
        RequireIdle();
        var rerun = new Job(
            sequence.Source.Name,
            sequence,
            by.Name,
            lot ?? original.Lot
        )
        { Purpose = purpose ?? original.Basis.Purpose };
        string[] cautions = State.Job is { } job
            ? [$"This is a rerun. The next scan goes back to {PlainText.Quote(job.Sequence.Name)}."]
            : [];
        var starting = State.Cleared() with { Rerun = rerun, Cautions = cautions };
        return StartUnit(rerun, original.Serial, original.Id, by, starting);
    }

    private Accepted StartUnit(Job job, string serial, string? parent, Requester by, StationState starting)
    {
        var unit = new RunLabels(serial, job.Lot, job.Operator, parent) { Purpose = job.Purpose, Study = job.Study };
        Preflight.ValidateLabels(job.Sequence, unit.Lot, unit.Operator, [unit.Serial]);
        ReleaseRule.RequireUsable(bench, job.Sequence, job.Purpose);
        if (job.Study is null && options.OperatorFor is null)
        {
            starting = starting with { TestedBefore = runner.Shift.TestedBefore(unit.Serial, job.Sequence) };
        }

        return runner.Start(RunKind.Measured, unit.Serial, job.Sequence, by, starting, (session, person, abort) =>
        {
            var record = session.Test(unit, person, abort);
            return new WorkResult(record) { Label = PaperRule.GetsLabel(record.Run) ? labels?.Add(record.Run) : null };
        });
    }

    private Accepted Check(CheckBench check)
    {
        RequireIdle();
        var (sequence, name) = (CheckStandardSequence.Read(bench, check.Part), NameOf(check.By));
        return runner.Start(
            RunKind.Check,
            bench.CheckStandard!.Serial,
            sequence,
            check.By,
            State.Cleared(),
            (session, person, abort) => new WorkResult(session.CheckBench(name, check.Acceptance, person, abort))
        );
    }

    /// <param name="named">Null for the job's sequence, and with it all that the station offers.</param>
    private Accepted StartCalibration(IReadOnlyList<Sequence>? named, Requester by)
    {
        RequireIdle();
        string? name = NameOf(by);
        var offered = named is null ? Sequences.All() : [];
        var sequences =
            named
            ??
            [
                State.Job is { } job
                    ? Sequences.Read(job.File, job.Row)
                    : offered.FirstOrDefault() ?? IdleJob().Sequence,
            ];
        return runner.Start(
            RunKind.Calibration,
            StoredCalibration.Serial,
            sequences[0],
            by,
            State.Cleared(),
            (session, person, abort) =>
                new WorkResult(session.Calibrate(sequences.Skip(1), offered, name, person, abort))
        );
    }

    private Accepted Measure(MeasureLoad load)
    {
        RequireIdle();
        return runner.Start(
            RunKind.Calibration,
            load.Name,
            load.Sequence,
            new Requester(null),
            State.Cleared(),
            (session, person, abort) => new WorkResult(null) { Load = session.MeasureLoad(load.Name, person, abort) }
        );
    }

    private Accepted Apply(Requester by) =>
        (State.Activity is null ? State.Due : []) switch
        {
            [Remedy.CheckBench or Remedy.RepairBench, ..] => ShowingRefusal("check", () => Check(new CheckBench(by))),
            [Remedy.Calibrate, ..] => ShowingRefusal("calibrate", () => StartCalibration(named: null, by)),
            _ => Done,
        };

    private Accepted Stop()
    {
        runner.Stop();
        return Done;
    }

    private Accepted Print(Run? run)
    {
        if (labels is null)
        {
            throw new InputException("The bench file names no `printer`.");
        }

        // The database belongs to the unit under test, if there is one.
        var runs = run is not null ? [run] : labels.ToRepeat;
        runs = runs.Count == 0 && State.Activity is null && runner.Shift.LastLabelled() is { } last ? [last] : runs;
        runs.ForEach(each => labels.Add(each));
        string serials = PlainText.List(runs.Select(each => PlainText.Printable(each.Serial)));
        loop.State = State with
        {
            Notice = runs.Count == 0 ? "No label has been printed yet." : $"The label is sent again for {serials}.",
        };
        return Done;
    }

    private Accepted ReadRecords()
    {
        if (State.Activity is not null)
        {
            return Done;
        }

        var (state, result) = (
            runner.WithReadiness(State),
            State.Result is { } shown ? runner.Shift.AsItStands(shown) : null
        );
        if (!ReferenceEquals(state, State) || !ReferenceEquals(result, State.Result))
        {
            loop.State = state with { Result = result };
        }

        return Done;
    }

    /// <summary>
    /// The last verdict must not be taken for that of a unit that was refused, so the state says so too.
    /// </summary>
    private Accepted ShowingRefusal(string scanned, Func<Accepted> start)
    {
        try
        {
            return start();
        }
        catch (Exception error) when (State is { Activity: null, IsBlank: false })
        {
            loop.State = State.Refusing(scanned, error, State);
            throw;
        }
    }

    private string? NameOf(Requester by) => by.Name ?? State.Job?.Operator;

    private void RequireIdle()
    {
        if (_closing)
        {
            throw new NotReadyException("The station is closing.");
        }

        if (State.Activity is { } activity)
        {
            throw new NotReadyException($"{PlainText.Quote(activity.Serial)} is under test. Finish or stop it first.");
        }
    }

    private Job IdleJob()
    {
        RequireIdle();
        return State.Job ?? throw new NotReadyException("Choose a sequence at the station first.");
    }
}
