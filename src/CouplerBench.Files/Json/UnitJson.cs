using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;

namespace CouplerBench.Files.Json;

/// <summary>A unit as other programs read it. These names are a promise.</summary>
public sealed class UnitJson(Unit unit)
{
    public string? Part => unit.Key.Part;

    public string Serial => unit.Key.Serial;

    public bool Simulated => unit.Key.Simulated;

    public UnitStatus Status => unit.Status;

    public string Text => unit.Text;

    public IEnumerable<StageJson> Stages =>
        unit.Stages.Select(stage => new StageJson(stage.Name, stage.Run?.Verdict, stage.Run?.Id));
}

public sealed record StageJson(string? Name, Verdict? Verdict, string? Run);
