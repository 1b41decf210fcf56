using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Benches;
using CouplerBench.Instruments.Scpi;

namespace CouplerBench.Operations.Testing;

/// <summary>A bench that holds only the simulator. Commands to any other instrument are logged and not sent.</summary>
internal sealed class SimulatedInstruments(IInstruments analyzerAlone) : IInstruments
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

    public void Switch(Route route, CancellationToken abort) =>
        Log.NotSent(route.To, string.Join("; ", route.Commands));

    public string Confirm(Route route, CancellationToken abort) =>
        Analyzer!.Query("SIM:REL?", abort) == "1" ? route.Confirm!.Reply : "stuck";

    public void Dispose() => analyzerAlone.Dispose();
}
