using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Scpi;

namespace CouplerBench.Instruments.Benches;

/// <summary>The instruments of one sequence. Disposing lets go of them, and the next unit connects afresh.</summary>
public interface IInstruments : IDisposable
{
    /// <summary>Null while it is not connected.</summary>
    Analyzer? Analyzer { get; }

    ScpiLog Log { get; }

    /// <summary>Connects every instrument, so that none is found missing halfway through a unit.</summary>
    Analyzer Connect(CancellationToken abort);

    void Send(SendStep step, CancellationToken abort);

    /// <summary>The reply to a step's query.</summary>
    string Ask(AskStep step, CancellationToken abort);

    void Switch(Route route, CancellationToken abort);

    /// <summary>The reply to a route's query.</summary>
    string Confirm(Route route, CancellationToken abort);

    /// <summary>What a run stores of the analyzer; null while that is not connected.</summary>
    AnalyzerUsed? AnalyzerUsed { get; }

    /// <summary>The analyzer that answered last was a simulator.</summary>
    bool Simulated { get; }
}
