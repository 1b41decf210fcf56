using System.Text.Json.Serialization;
using CouplerBench.Core.Findings;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Files.Json;

/// <summary>A finding as it is kept in a run's detail and in an exported file.</summary>
internal sealed record StoredFinding(string Code, Effect Effect, string Text, Port? Port)
{
    public bool OfData { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<ProblemPart>? Parts { get; init; }

    public static StoredFinding Of(Finding finding) =>
        new(finding.Code, finding.Effect, finding.Text, finding.Port)
        {
            OfData = finding.OfData,
            Parts = finding.Problem?.Parts,
        };

    /// <summary>A file can be edited, so parts count only while they still spell the text.</summary>
    public Finding ToFinding()
    {
        var problem = Parts is null || Parts.Contains(null) ? null : new Problem(Parts);
        return new Finding(Code, Effect, Text, Port)
        {
            OfData = OfData,
            Problem = problem?.ToString() == Text ? problem : null,
        };
    }
}
