using CouplerBench.Cli.Instruments;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.Stations;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencer;

namespace CouplerBench.Cli.Testing;

/// <summary>The operator at the keyboard, or <c>--yes</c> and <c>--answer</c> in their place.</summary>
internal sealed class TerminalOperator : IOperator
{
    private readonly Terminal _terminal;
    private readonly bool _yes;
    private readonly Dictionary<string, string> _answers;
    private readonly PortNames _names;
    private readonly Activity _activity;

    private TerminalOperator(Invocation call, Activity activity)
    {
        (_terminal, _yes, _activity) = (call.Terminal, call.Flag("yes"), activity);
        _answers = AnswersFor(call, activity.Sequence, activity.Kind);
        _names = activity.Sequence.Specification.PortNames;
    }

    /// <summary>Says what the station is about to do, and gives the operator for it.</summary>
    public static TerminalOperator Begin(Invocation call, StationState starting)
    {
        var activity = starting.Activity!;
        var person = new TerminalOperator(call, activity);
        starting.Cautions.ToList().ForEach(call.Terminal.Warn);
        string simulated = activity.Simulated ? " (SIMULATED)" : "";
        string part = activity.Sequence.PartRow is null ? "" : $", part {activity.Sequence.Part}";
        string? what = activity.Kind switch
        {
            RunKind.Measured => $"Testing {activity.Serial} with {activity.Sequence.Name}{part}{simulated}",
            RunKind.Check => $"Measuring the check standard {activity.Serial}{simulated}",
            _ => null,
        };
        if (what is not null)
        {
            call.Terminal.Tell(PlainText.Printable(what));
        }

        return person;
    }

    /// <exception cref="InputException">An answer is wrong, or nobody is there to give a missing one.</exception>
    public static Dictionary<string, string> AnswersFor(Invocation call, Sequence sequence, RunKind kind)
    {
        // A calibration takes none of the sequence's own steps.
        sequence = kind == RunKind.Calibration ? sequence with { Steps = [] } : sequence;
        var answers = GivenAnswers.Of(call.Values("answer"), sequence);
        var questions = sequence.Steps.OfType<AskStep>().ToList();
        if (
            !Connection.IsOwnSimulator(call)
                && questions.Find(ask => ask.Query is not null && answers.ContainsKey(ask.Key)) is { } read
        )
        {
            throw new InputException(
                $"{sequence.Source.Name}:{read.Line}: the instrument {read.Query!.From} answers "
                    + $"{PlainText.Quote(read.Name)}. Only with --vna sim can --answer stand in for it."
            );
        }

        var open = questions.Find(ask => ask.Query is null && !answers.ContainsKey(ask.Key));
        if (open is not null && call.Flag("yes") && !call.Terminal.Interactive)
        {
            throw new InputException(
                $"{sequence.Source.Name}:{open.Line}: nobody is there to answer {PlainText.Quote(open.Name)}. "
                    + $"Give --answer {open.Name}=VALUE."
            );
        }

        return answers;
    }

    public void Attach(StandardPrompt prompt, CancellationToken abort)
    {
        string[] drawing = prompt.Ports is [var one, var other]
            ? [$"  analyzer port {one} ──[ {prompt.Name} ]── analyzer port {other}"]
            : [$"  analyzer port {prompt.Ports[0]} ──[ {prompt.Name} ]"];
        _terminal.Tell(
            string.Join(
                '\n',
                [
                    "",
                    $"{(prompt.Count > 1 ? $"Step {prompt.Number} of {prompt.Count}. " : "")}{prompt.Instruction}",
                    .. drawing,
                ]
            )
        );
        Confirm(wait: true, abort);
    }

    public bool Trim(TrimPrompt prompt, CancellationToken abort)
    {
        if (prompt.Number == 1)
        {
            _terminal.Tell($"\n{prompt.Instruction}{(_yes ? "" : " Press Enter when it is done.")}");
            _terminal.DropEarlyInput(abort);
        }

        _terminal.Redraw(TrimScreen.Lines(prompt, _names));
        string? typed = _yes ? "" : _terminal.Poll(abort);
        return typed is not null && Confirms(typed);
    }

    public void Connect(HookupPrompt prompt, CancellationToken abort)
    {
        var hookup = prompt.Hookup;
        if (prompt.Switched)
        {
            _terminal.Tell($"Switched to {_names.Say(hookup)}.", Tone.Quiet);
            return;
        }
        Paragraph Line(Rf.Couplers.Port port)
        {
            bool change = prompt.Moved.Contains(port) && prompt.Moved.Count < hookup.Ports.Count();
            string text =
                $"  {_names.Of(port).PadRight(hookup.Ports.Max(each => _names.Of(each).Length))} "
                + $"{PortNames.Role(port),-19} ── {hookup.Describe(port),-16}{(change ? "◄ change" : "")}";
            return new Paragraph(text.TrimEnd(), change ? Tone.Caution : Tone.Plain);
        }

        _terminal.Tell([
            new Paragraph(""),
            new Paragraph(prompt.Instruction),
            .. hookup.Ports.Select(Line),
        ]);
        Confirm(prompt.Wait, abort);
    }

    public void Say(string text, bool wait, CancellationToken abort)
    {
        _terminal.Tell(text);
        Confirm(wait, abort);
    }

    public string Ask(AskStep question, CancellationToken abort)
    {
        var guard = new AnswerGuard(_activity.Sequence, _activity.Serial, question, byPerson: _terminal.Interactive);
        string prompt = question.Question.EndsWith('?') ? question.Question : $"{question.Question}:";
        while (!_answers.ContainsKey(question.Key))
        {
            try
            {
                return guard.Accept(Line(prompt, abort));
            }
            catch (InputException error) when (_terminal.Interactive)
            {
                _terminal.Problem(error.Message);
            }
        }

        return _answers[question.Key];
    }

    public DoubtAnswer Resolve(DoubtPrompt doubt, CancellationToken abort)
    {
        if (_yes)
        {
            return DoubtAnswer.GiveUp;
        }

        _terminal.Tell(doubt.Message, Tone.Caution);
        string choices = string.Concat(doubt.Choices.Select(choice => $"`{choice.Word}` {choice.When}, or "));
        string typed = _terminal.AskFresh($"Press Enter to measure again. Or type {choices}`stop`:", abort) ?? "stop";
        return ScanCode.Word(typed) switch
        {
            "stop" or "s" => DoubtAnswer.GiveUp,
            "i" => DoubtAnswer.Insist,
            _ => doubt.AnswerTo(typed) ?? DoubtAnswer.Repeat,
        };
    }

    public void Report(Progress progress) =>
        _terminal.Status(
            progress.State switch
            {
                SequencerState.Sweeping => $"Sweeping, {progress.SweepsDone + 1} of {progress.SweepsInAll}…",
                SequencerState.WaitingForOperator or SequencerState.ResolvingDoubt or SequencerState.Adjusting => "",
                var state => $"{state}…",
            }
        );

    private void Confirm(bool wait, CancellationToken abort)
    {
        bool confirmed = !wait || _yes;
        while (!confirmed)
        {
            confirmed = Confirms(Line("Press Enter when ready.", abort));
        }
    }

    /// <summary>The scan of another unit must not confirm this one's step.</summary>
    private bool Confirms(string typed)
    {
        if (ScanCode.Confirms(typed))
        {
            return true;
        }

        string problem = $"{PlainText.Quote(typed.Trim())} does not confirm the step. Enter alone does.";
        if (!_terminal.Interactive)
        {
            throw new InputException($"{problem} {Remedy.ConfirmEveryStep.Advice()}");
        }

        _terminal.Tell(problem, Tone.Caution);
        return false;
    }

    // When input ends, nobody has confirmed anything.
    private string Line(string prompt, CancellationToken abort) =>
        _terminal.AskFresh(prompt, abort) ?? throw new OperationCanceledException();
}
