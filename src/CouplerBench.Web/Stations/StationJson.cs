using CouplerBench.Core.Problems;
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

    /// <summary>What is to be done at the bench, in its order.</summary>
    public IReadOnlyList<Remedy> Due => state.Due;

    public IReadOnlyList<string> Cautions => state.Cautions;

    /// <summary>The words that answer a doubt, beside a confirmation.</summary>
    public IEnumerable<string> Choices => state.Activity?.Prompt?.Doubt?.Choices.Select(choice => choice.Word) ?? [];

    public IEnumerable<string> MissingLabels => state.Labels?.Missing.Select(label => label.Run.Serial) ?? [];

    public string? Refusal => state.Refusal is { } refusal ? StationText.Of(refusal).ToString() : null;

    /// <summary>A machine must never take the last unit's verdict for that of one that was refused.</summary>
    public RunJson? Result => state is { Refusal: null, Result: { } record } ? new(record.Run) : null;
}

internal sealed record SequenceJson(string File, IReadOnlyList<string> Parts, bool Usable);
