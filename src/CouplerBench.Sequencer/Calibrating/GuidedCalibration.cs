using System.Numerics;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Sequencer.Calibrating;

/// <summary>Takes an operator through a kit's standards, and checks each one as it is measured.</summary>
/// <param name="previous">The last calibration that shares a sweep with this one, even if it has expired.</param>
internal sealed class GuidedCalibration(
    TestSetup setup,
    RunContext context,
    RunRecord start,
    CalibrationScope scope,
    StoredCalibration? previous
) : RunInProgress(setup, context, start)
{
    private readonly CalibrationPlan _plan = setup.Bench.Calibration!;
    private readonly int[] _ports = scope.Ports;
    private readonly double _ohm = scope.ImpedanceOhm;
    private readonly SweepResult?[] _last = new SweepResult?[scope.Sweeps.Count];
    private readonly List<StandardPrompt> _standards = [];

    // One entry for each standard that has been measured.
    private readonly List<RawSweep[]> _measured = [];
    private readonly Queue<StandardDoubt> _doubts = [];
    private readonly List<Finding> _notes = [];
    private Analyzer? _analyzer;
    private bool _attached;

    public override SequencerState NextState =>
        _measured.Count == _standards.Count ? SequencerState.Evaluating
        : _attached ? SequencerState.Sweeping
        : SequencerState.WaitingForOperator;

    public override bool InDoubt => _doubts.Count > 0;

    private int[] Driven => _plan.Method == CalibrationMethod.OnePath ? _ports[..1] : _ports;

    private List<RawSweep> Sweeps => [.. _measured.SelectMany(sweeps => sweeps)];

    /// <summary>A port's three standards are repeated together, and a thru by itself.</summary>
    private int FirstOfLatestGroup =>
        _standards.FindIndex(standard => standard.Ports.SequenceEqual(_standards[_measured.Count - 1].Ports));

    public override void Enter(SequencerState state)
    {
        if (state is SequencerState.WaitingForOperator or SequencerState.Sweeping)
        {
            Context.Operator.Report(new Progress(state, _measured.Count, _standards.Count, null));
        }
    }

    public override void Connect()
    {
        _notes.AddRange(Setup.Overdue(Start.Run.Started));

        // A kit that does not cover the sweep is refused before anything is connected.
        _plan.Kit.RequirePlausible();
        var prompts = scope.Sweeps.Select(sweep => Standards(sweep.CreateAxis()).ToList()).ToList();
        _standards.AddRange(
            prompts[0].Select((prompt, i) => prompt with { Known = [.. prompts.Select(each => each[i].Known[0])] })
        );
        _analyzer = ConnectAnalyzer();
        if (_plan.Method == CalibrationMethod.UnknownThru && !_analyzer.HasSwitchTerms)
        {
            throw new InstrumentException(
                $"The driver {_analyzer.Driver.Name} cannot read switch terms, which an unknown thru needs. "
                    + "Use the method solt."
            );
        }

        if (_ports[^1] > _analyzer.Ports)
        {
            throw new InstrumentException(
                $"The analyzer has {PlainText.Count(_analyzer.Ports.Value, "port")}, "
                    + $"and the sequence uses port {_ports[^1]}."
            );
        }
    }

    public override void TakeStep()
    {
        Context.Abort.ThrowIfCancellationRequested();
        var standard = _standards[_measured.Count] with { Number = _measured.Count + 1, Count = _standards.Count };
        if (!_attached)
        {
            Context.Operator.Attach(standard, Context.Abort);
            _attached = true;
            return;
        }

        _attached = false;
        _measured.Add([.. scope.Sweeps.SelectMany((_, sweep) => Measure(standard, sweep))]);
        foreach (var doubt in scope.Sweeps.SelectMany((_, sweep) => DoubtsOf(standard, sweep)).Distinct())
        {
            _doubts.Enqueue(doubt);
        }
    }

    public override void ResolveDoubt()
    {
        while (_doubts.TryPeek(out var doubt))
        {
            string? insisting = doubt.MayInsist ? "if the standard is right" : null;
            var prompt = new DoubtPrompt(null, [], doubt.Message) { Insisting = insisting };
            switch (Context.Operator.Resolve(prompt, Context.Abort))
            {
                case DoubtAnswer.GiveUp:
                    End(Verdict.Error, FindingCode.WrongStandard.Found(doubt.Message));
                    return;
                case DoubtAnswer.Insist when doubt.MayInsist:
                    _doubts.Dequeue();
                    break;
                default:
                    _measured.RemoveRange(FirstOfLatestGroup, _measured.Count - FirstOfLatestGroup);
                    _doubts.Clear();
                    break;
            }
        }
    }

    /// <summary>Every standard was held to its physics as it was measured, so this only looks back.</summary>
    public override void Evaluate()
    {
        _notes.AddRange(previous is null ? [] : CalibrationChange.Findings(Sweeps, scope, previous, Setup.Bench));
        var odd = scope.Sweeps.SelectMany(
            (_, sweep) => Calibrator.Warnings(StoredCalibration.Solve(StoredCalibration.OfSweep(Sweeps, sweep), _plan))
        );
        _notes.AddRange(
            odd.Take(1).Select(text => FindingCode.WrongStandard.Found(text) with { Effect = Effect.Note })
        );
        Result = new RunResult(Verdict.Pass, _notes, []);
    }

    /// <summary>Evidence is what a unit's pass rests on, so a calibration has none.</summary>
    protected override void End(Verdict verdict, params Finding[] causes)
    {
        base.End(verdict, causes);
        Result = Result! with { Evidence = [] };
    }

    protected override Observations Observe()
    {
        var detail = new RunDetail
        {
            Calibration = Calibration.Worst(_last[0]?.Calibrations ?? []),
            Settings = [.. _last.OfType<SweepResult>().Select(result => result.Actual)],
            Scope = scope,
        };
        return new Observations(detail) { RawSweeps = Sweeps, Findings = _notes };
    }

    private IEnumerable<StandardPrompt> Standards(double[] axisHz)
    {
        var kit = _plan.Kit.Standards;
        foreach (int port in Driven)
        {
            var own = kit.On(port);
            yield return new StandardPrompt(StoredCalibration.Shorted, [port], [own.Shorted.At(axisHz, _ohm)]);
            yield return new StandardPrompt(StoredCalibration.Open, [port], [own.Open.At(axisHz, _ohm)]);
            yield return new StandardPrompt(StoredCalibration.Load, [port], [own.Load.At(axisHz, _ohm)]);
        }

        foreach (int port in _plan.Method == CalibrationMethod.Sol ? [] : _ports[1..])
        {
            yield return new StandardPrompt(StoredCalibration.Thru, [_ports[0], port], [kit.Thru.At(axisHz, _ohm)]);
        }
    }

    private RawSweep[] Measure(StandardPrompt standard, int index)
    {
        var settings = scope.Sweeps[index];
        RawSweep Labelled(string name, IEnumerable<(SParameter, Complex[])> traces) =>
            new(StoredCalibration.Label(name, index), Network.Of(settings.CreateAxis(), _ohm, traces));
        var parameters = SParameter
            .Among(standard.Ports)
            .Select(each => each.Reversed)
            .Where(each => Driven.Contains(each.Source))
            .ToList();
        var result = _last[index] = _analyzer!.Sweep(settings, parameters, Context.Abort);
        var evidence = new SweepEvidence(result, [], Setup.Sequence, Setup.Bench, null);
        evidence.ThrowIfAltered();
        evidence.ThrowIfCorrectionLiesBeneath();

        var sweep = Labelled(standard.Name, parameters.Zip(result.Traces));
        if (standard.Name != StoredCalibration.Thru || _plan.Method != CalibrationMethod.UnknownThru)
        {
            return [sweep];
        }

        var paths = parameters.FindAll(each => !each.IsReflection);
        var terms = _analyzer.SweepSwitchTerms(settings, paths, Context.Abort).Traces;
        return [sweep, Labelled(StoredCalibration.SwitchTerms, paths.Zip(terms))];
    }

    private IEnumerable<StandardDoubt> DoubtsOf(StandardPrompt standard, int index)
    {
        var sweeps = StoredCalibration
            .OfSweep(Sweeps, index)
            .FindAll(sweep => sweep.Data.MeasuredPorts.All(standard.Ports.Contains));
        var lastTerms =
            previous?.Scope.IndexOf(scope.Sweeps[index]) >= 0 ? previous.TermsFor(scope.Sweeps[index]) : null;
        var doubts = standard.Ports is [int port]
            ? StandardDoubts.OfReflection(sweeps, port, standard.Known[index], lastTerms)
            : [];
        bool solvable = standard.Name is StoredCalibration.Load or StoredCalibration.Thru;
        return solvable && StandardDoubts.OfSolution(sweeps, _plan) is { } unsolved ? doubts.Append(unsolved) : doubts;
    }
}
