using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Standings;

/// <summary>The nearest records of a run's bench that speak of that bench.</summary>
/// <param name="Before">The last check that counts, at or before the run's sweeps.</param>
/// <param name="After">The first one after them.</param>
public sealed record ChecksAround(Run? Before, Run? After)
{
    public static ChecksAround None { get; } = new(null, null);

    /// <summary>The first calibration after the sweeps that was compared with one before them.</summary>
    public Run? Recalibration { get; init; }

    /// <summary>Of two copies of a bench's history, the other counts only where it alone has found a fault.</summary>
    public ChecksAround Or(ChecksAround other) =>
        other.FindsFault && !FindsFault ? other with { Before = Before } : this;

    private bool FindsFault =>
        (After is not null && BenchCheck.FindsFault(After)) || Recalibration?.Basis.BenchChanged == true;
}

/// <summary>All that the standing of some runs depends on, as it was fetched from the store.</summary>
/// <param name="Runs">By id: those runs, and every record that they rest on, directly or not.</param>
/// <param name="Checks">By the id of each run that was measured on a bench.</param>
public sealed record StandingRecords(
    IReadOnlyDictionary<string, Run> Runs,
    IReadOnlyDictionary<string, ChecksAround> Checks
)
{
    /// <summary>The ids that a run names. Whoever fetches records follows these.</summary>
    public static IEnumerable<string> LinksOf(Run run)
    {
        var (basis, isOwnData) = (run.Basis, run.Kind is RunKind.Measured or RunKind.Check);
        string?[] links =
        [
            run.Source,
            isOwnData ? basis.Calibration : null,
            isOwnData ? basis.Check : null,
            ReferenceOf(run),
            .. basis.ComparedWith,
        ];
        return links.OfType<string>();
    }

    /// <summary>A check that was accepted as the reference no longer rests on the former one.</summary>
    internal static string? ReferenceOf(Run run) =>
        run is { Kind: RunKind.Check, Marks.IsReference: false } ? run.Parent : null;

    internal Run? Find(string? id) => id is null ? null : Runs.GetValueOrDefault(id);

    /// <summary>The run itself, and then each run whose data it uses, back to the one that was measured.</summary>
    public List<Run> DataChain(Run run)
    {
        List<Run> chain = [run];
        while (Find(chain[^1].Source) is { } source && !chain.Exists(each => each.Id == source.Id))
        {
            chain.Add(source);
        }

        return chain;
    }
}
