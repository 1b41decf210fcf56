using System.Globalization;
using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Standings;

/// <summary>
/// The order of a unit's runs. A re-evaluation or an imported export takes the place of the run that measured its data,
/// and comes after that run only.
/// </summary>
internal sealed class UnitOrder
{
    private readonly Dictionary<string, (DateTimeOffset Time, long Position)> _placeOfData = [];

    public UnitOrder(List<Run> runs, StandingRecords records)
    {
        // The plant never sees a run that did not finish, so such a run must not move the others.
        var times = RunOrder.Times(runs.Where(run => run.Finished is not null || run.Altered));
        foreach (var run in runs)
        {
            var first = records.DataChain(run).TakeWhile(each => UnitKey.Of(each) == UnitKey.Of(run)).Last();
            _placeOfData[run.Id] =
                DateTimeOffset.TryParse(first.Basis.ExportOf?.Measured, CultureInfo.InvariantCulture, out var measured)
                ? (measured, 0)
                : (times.GetValueOrDefault(first.Id, first.Started), first.Position);
        }

        LatestFirst =
        [
            .. runs.OrderByDescending(run => (_placeOfData[run.Id], times.GetValueOrDefault(run.Id), run.Position)),
        ];
    }

    public List<Run> LatestFirst { get; }

    public bool IsAfter(Run run, Run other) =>
        LatestFirst.Find(each => each.Id == run.Id || each.Id == other.Id)!.Id != other.Id;

    public bool HasLaterData(Run run, Run other) => _placeOfData[run.Id].CompareTo(_placeOfData[other.Id]) > 0;
}
