using System.Text.Json;
using System.Text.Json.Serialization;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Imports;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Files.Json;

/// <summary>The parts of a run that are kept, and printed, as JSON documents.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    Converters = [
        typeof(KeywordConverter<Port>),
        typeof(KeywordConverter<Quantity>),
        typeof(KeywordConverter<Spacing>),
        typeof(KeywordConverter<CorrectionState>),
        typeof(KeywordConverter<Effect>),
        typeof(KeywordConverter<Purpose>),
        typeof(KeywordConverter<EvidenceItem>),
        typeof(KeywordConverter<EvidenceState>),
        typeof(KeywordConverter<ProblemPartKind>),
    ]
)]
[JsonSerializable(typeof(RunDetail))]
[JsonSerializable(typeof(DetailDocument))]
[JsonSerializable(typeof(ListedDetail))]
[JsonSerializable(typeof(ExportedBasis))]
[JsonSerializable(typeof(ExportedPoints))]
[JsonSerializable(typeof(ExportedHookup))]
[JsonSerializable(typeof(RunErrorRanges))]
[JsonSerializable(typeof(GaugePlan))]
internal sealed partial class StoredJson : JsonSerializerContext;

/// <summary>Writes enums as the words that users write.</summary>
internal sealed class KeywordConverter<T> : JsonConverter<T>
    where T : struct, Enum
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        Keyword.Parse<T>(reader.GetString() ?? "", typeof(T).Name);

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.Word());
}
