using CouplerBench.Files.Json;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Reports.Runs;

/// <summary>What differs between two runs, as other programs read it.</summary>
public sealed record ComparisonJson(
    string First,
    string Second,
    IEnumerable<DifferenceJson> Differences,
    IEnumerable<string> SequenceLines,
    IEnumerable<string> BenchLines,
    IEnumerable<ChangeJson> Changes,
    StandingJson FirstStanding,
    StandingJson SecondStanding
);

public sealed record DifferenceJson(string What, string? First, string? Second);

public sealed class ChangeJson(Change change)
{
    public Quantity Quantity => change.Channel.Quantity;

    public Port? Port => change.Channel.Port;

    public double AtHz => change.AtHz;

    public double First => change.First;

    public double Second => change.Second;

    public double Change => change.Second - change.First;

    public double En => change.En;

    public double EnAtHz => change.EnAtHz;
}
