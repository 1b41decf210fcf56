using System.Collections.Concurrent;
using CouplerBench.Core.Line;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Operations.Testing;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencer;

namespace CouplerBench.Web.Station;

/// <summary>The operator of one unit, reached through the page.</summary>
internal sealed class PageOperator(Screen screen, TestSession session, string serial, TimeProvider clock)
    : IOperator,
        IDisposable
{
    public const string Insist = "insist";

    // No prompt appears this soon after the last Enter, so the second half of a double Enter finds nothing to confirm.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(450);

    private readonly BlockingCollection<string> _answers = [];
    private long _lastEnter = clock.GetTimestamp();
    private string? _remark;

    public bool IsMachine { get; init; }

    public void Give(string answer) => _answers.Add(answer);

    public void Connect(HookupPrompt prompt, CancellationToken abort)
    {
        StationView Cabled(StationView view) =>
            view with
            {
                Hookup = prompt.Hookup,
                Standard = null,
                Moved = prompt.Moved,
                Suspects = [],
            };
        if (prompt.Wait)
        {
            Prompt(Awaiting.Enter, prompt.Instruction, Cabled, abort);
        }
        else
        {
            screen.Change(view => Cabled(view) with { Moved = [] });
        }
    }

    public void Say(string text, bool wait, CancellationToken abort)
    {
        if (wait)
        {
            Prompt(Awaiting.Enter, text, view => view, abort);
            return;
        }

        // It would flash past, so it stays in view until the next prompt is answered, or with the verdict.
        _remark = _remark is null ? text : $"{_remark} {text}";
        screen.Change(view => view with { Notice = _remark });
    }

    public string Ask(AskStep question, CancellationToken abort)
    {
        string? refused = null;
        while (true)
        {
            try
            {
                string answer = Prompt(
                    Awaiting.Answer,
                    question.Question,
                    view => view with { YesOrNo = question.IsYesOrNo },
                    abort
                );
                if (
                    !IsMachine
                    && answer != refused
                    && ScanCode.StraySerial(session.Sequence, serial, question, answer) is { } stray
                )
                {
                    refused = answer;
                    throw new InputException(stray);
                }

                return question.Accept(answer);
            }
            catch (InputException error)
            {
                _remark = ReportText.Capital(error.Message);
            }
        }
    }

    public void Attach(StandardPrompt prompt, CancellationToken abort) =>
        Prompt(Awaiting.Enter, prompt.Instruction, view => view with { Standard = prompt, Hookup = null }, abort);

    public bool Trim(TrimPrompt prompt, CancellationToken abort)
    {
        if (prompt.Number == 1)
        {
            Show(Awaiting.Adjustment, prompt.Instruction, view => view with { Trim = prompt }, abort);
        }

        bool done = _answers.TryTake(out _, 0, abort);
        screen.Change(view => view with { Trim = done ? null : prompt });
        _lastEnter = clock.GetTimestamp();
        return done;
    }

    public DoubtAnswer Resolve(DoubtPrompt doubt, CancellationToken abort) =>
        Prompt(
                Awaiting.Decision,
                doubt.Message,
                view =>
                    view with
                    {
                        Hookup = doubt.Hookup,
                        Moved = [],
                        Suspects = doubt.Suspects,
                        Insisting = doubt.Insisting,
                    },
                abort
            )
            .Equals(Insist, StringComparison.OrdinalIgnoreCase)
            ? DoubtAnswer.Insist
            : DoubtAnswer.Repeat;

    public void Report(Progress progress) =>
        screen.Change(view =>
            view with
            {
                Progress = progress,
                Simulated = session.Simulated,
                Analyzer =
                    progress.State == SequencerState.Connecting ? view.Analyzer : new Status("connected", Tone.Good),
                Plots =
                    progress.Measured is null || progress.SweepsDone == view.Progress?.SweepsDone
                        ? view.Plots
                        :
                        [
                            .. SweepPreview
                                .Of(progress.Measured, session.Sequence.Specification)
                                .Cast<Figure>(),
                        ],
            }
        );

    public void Dispose() => _answers.Dispose();

    private string Prompt(
        Awaiting awaiting,
        string instruction,
        Func<StationView, StationView> show,
        CancellationToken abort
    )
    {
        Show(awaiting, instruction, show, abort);
        string answer = _answers.Take(abort);
        (_lastEnter, _remark) = (clock.GetTimestamp(), null);
        return answer;
    }

    private void Show(
        Awaiting awaiting,
        string instruction,
        Func<StationView, StationView> show,
        CancellationToken abort
    )
    {
        if (!IsMachine && Pause - clock.GetElapsedTime(_lastEnter) is { Ticks: > 0 } rest)
        {
            Task.Delay(rest, clock, abort).GetAwaiter().GetResult();
        }

        screen.Change(view =>
            show(view) with
            {
                Awaiting = awaiting,
                Instruction = instruction,
                Notice = _remark ?? view.Notice,
            }
        );
    }
}
