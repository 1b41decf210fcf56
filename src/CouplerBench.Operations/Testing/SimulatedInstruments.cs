using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Benches;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Units;

namespace CouplerBench.Operations.Testing;

/// <summary>A bench that holds only the simulator. Commands to any other instrument are logged and not sent.</summary>
/// <param name="replies">What other instruments answer, by question. Otherwise they read what the step wants.</param>
internal sealed class SimulatedInstruments(
    IInstruments analyzerAlone,
    IReadOnlyDictionary<string, string> replies
) : IInstruments
{
    public Analyzer? Analyzer => analyzerAlone.Analyzer;

    public ScpiLog Log => analyzerAlone.Log;

    public AnalyzerUsed? AnalyzerUsed => analyzerAlone.AnalyzerUsed;

    public bool Simulated => true;

    public Analyzer Connect(CancellationToken abort) => analyzerAlone.Connect(abort);

    public void Send(SendStep step, CancellationToken abort)
    {
        if (step.To == SendStep.Analyzer)
        {
            analyzerAlone.Send(step, abort);
        }
        else
        {
            Log.NotSent(step.To, step.Command);
        }
    }

    public string Ask(AskStep step, CancellationToken abort)
    {
        if (step.Query!.From == SendStep.Analyzer)
        {
            return analyzerAlone.Ask(step, abort);
        }

        Log.NotSent(step.Query.From, step.Query.Command);
        double middle = new[] { step.Min, step.Max }.Average() ?? 0;
        return replies.GetValueOrDefault(step.Key) ?? step.Expect ?? Formats.Exact(middle);
    }

    public void Switch(Route route, CancellationToken abort) =>
        Log.NotSent(route.To, string.Join("; ", route.Commands));

    public string Confirm(Route route, CancellationToken abort) =>
        Analyzer!.Query("SIM:REL?", abort) == "1" ? route.Confirm!.Reply : "stuck";

    public void Dispose() => analyzerAlone.Dispose();
}
