using System.Collections.Concurrent;
using CouplerBench.Core.Line;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.Testing;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencer;

namespace CouplerBench.Operations.Stations;

/// <summary>
/// An operator who watches the station's state and answers with commands, as the page and the API do.
/// </summary>
internal sealed class RemoteOperator(StationLoop loop, Activity activity, TestSession session, TimeProvider clock)
    : IOperator,
        IDisposable
{
    // No prompt appears this soon after the last Enter, so the second half of a double Enter finds nothing to confirm.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(450);

    private readonly BlockingCollection<string> _answers = [];
    private long _lastEnter = clock.GetTimestamp();
    private string? _notice;

    public bool IsMachine { get; init; }

    public void Give(string answer) => _answers.Add(answer);

    public void Connect(HookupPrompt prompt, CancellationToken abort)
    {
        Activity Cabled(Activity now) => now with { Hookup = prompt.Hookup, Standard = null };
        if (prompt.Wait)
        {
            Await(new Prompt(Awaiting.Enter, prompt.Instruction) { Moved = prompt.Moved }, Cabled, abort);
            return;
        }

        Change(Cabled);
    }

    public void Say(string text, bool wait, CancellationToken abort)
    {
        if (wait)
        {
            Await(new Prompt(Awaiting.Enter, text), now => now, abort);
            return;
        }

        // The text would flash past, so it stays in view until the next prompt is answered, or with the verdict.
        string notice = _notice = _notice is null ? text : $"{_notice} {text}";
        loop.Change(state => state with { Notice = notice });
    }

    public string Ask(AskStep question, CancellationToken abort)
    {
        var guard = new AnswerGuard(activity.Sequence, activity.Serial, question, byPerson: !IsMachine);
        var prompt = new Prompt(Awaiting.Answer, question.Question) { IsYesOrNo = question.IsYesOrNo };
        while (true)
        {
            try
            {
                return guard.Accept(Await(prompt, now => now, abort));
            }
            catch (InputException error)
            {
                _notice = ReportText.Capital(error.Message);
            }
        }
    }

    public void Attach(StandardPrompt prompt, CancellationToken abort) =>
        Await(new(Awaiting.Enter, prompt.Instruction), now => now with { Standard = prompt, Hookup = null }, abort);

    public bool Trim(TrimPrompt prompt, CancellationToken abort)
    {
        if (prompt.Number == 1)
        {
            Show(new Prompt(Awaiting.Adjustment, prompt.Instruction), now => now with { Trim = prompt }, abort);
        }

        bool done = _answers.TryTake(out _, 0, abort);
        Change(now => now with { Trim = done ? null : prompt });
        _lastEnter = clock.GetTimestamp();
        return done;
    }

    public DoubtAnswer Resolve(DoubtPrompt doubt, CancellationToken abort)
    {
        var prompt = new Prompt(Awaiting.Decision, doubt.Message) { Doubt = doubt };
        return doubt.AnswerTo(Await(prompt, now => now with { Hookup = doubt.Hookup }, abort))!.Value;
    }

    public void Report(Progress progress)
    {
        bool simulated = session.Simulated;
        loop.Change(state =>
            state with
            {
                Activity = state.Activity! with { Progress = progress },
                Simulated = simulated,
                Analyzer = progress.State == SequencerState.Connecting ? state.Analyzer : AnalyzerLink.Connected,
            }
        );
    }

    public void Dispose() => _answers.Dispose();

    private void Change(Func<Activity, Activity> change) =>
        loop.Change(state => state with { Activity = change(state.Activity!) });

    private string Await(Prompt prompt, Func<Activity, Activity> picture, CancellationToken abort)
    {
        Show(prompt, picture, abort);
        string answer = _answers.Take(abort);
        (_lastEnter, _notice) = (clock.GetTimestamp(), null);
        return answer;
    }

    private void Show(Prompt prompt, Func<Activity, Activity> picture, CancellationToken abort)
    {
        if (!IsMachine && Pause - clock.GetElapsedTime(_lastEnter) is { Ticks: > 0 } rest)
        {
            Task.Delay(rest, clock, abort).GetAwaiter().GetResult();
        }

        string? notice = _notice;
        loop.Change(state =>
            (state with { Activity = picture(state.Activity!), Notice = notice ?? state.Notice }).Prompting(prompt)
        );
    }
}
