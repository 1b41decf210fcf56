using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Operations.Stations;
using CouplerBench.Rf.Input;

namespace CouplerBench.Web.Stations;

/// <summary>The station's state as a handler reads it. These names are a promise.</summary>
internal sealed class StationJson(StationState state)
{
    public Awaiting Awaiting => state.Awaiting;

    public string Prompt => state.PromptId;

    public string? Sequence => state.Job?.File;

    public string? Part => state.Job?.Sequence.Part;

    public string? Lot => state.Job?.Lot;

    public string? Stage => state.Job?.Sequence.Stage;

    public Purpose? Purpose => state.Job?.Purpose;

    public bool Simulated => state.Simulated;

    public string? Serial => state.Activity?.Serial;

    public string? Instruction => state.Activity?.Prompt?.Instruction;

    public string? Notice => state.Notice;

    public Dictionary<string, string>? Hookup =>
        state.Activity?.Hookup is { } hookup ? hookup.Ports.ToDictionary(port => port.Word(), hookup.End) : null;

    public double? Margin => state.Activity?.Trim?.Now.Margin;

    public string? Hold => state.Hold?.Reason;

    public string? Refusal => state.Refusal is { } refusal ? StationText.Of(refusal).ToString() : null;

    /// <summary>A machine must never take the last unit's verdict for that of one that was refused.</summary>
    public RunJson? Result => state is { Refusal: null, Result: { } record } ? new(record.Run) : null;
}

internal sealed record SequenceJson(string File, IReadOnlyList<string> Parts, bool Usable);
