using CouplerBench.Core.Runs;

namespace CouplerBench.Reports.Statistics.Changes;

/// <summary>
/// Cuts a series into the pieces that explain it best, where each cut has its price. Costs are −2 ln of a likelihood.
/// </summary>
internal sealed class Partition
{
    public const int ShortestPiece = 5;

    // Keeps the work in bounds. A longer series is tried at every so-many-th place, and wherever a group changes.
    private const int MostPlaces = 600;

    private readonly int[] _places;
    private readonly double[] _prices;
    private readonly int[] _lotsBefore;

    /// <summary>
    /// A cut is cheaper where a group changes, since there are fewer such places for chance to favour.
    /// </summary>
    public Partition(IReadOnlyList<Run> runs)
    {
        int count = runs.Count;
        var prices = new SortedDictionary<int, double> { [0] = 0, [count] = 0 };
        for (int stride = (count / MostPlaces) + 1, place = stride; place < count; place += stride)
        {
            prices[place] = 17 + (2 * Math.Log(count));
        }

        foreach (
            var places in Enum.GetValues<Grouping>()
                .Select(each => each.Boundaries(runs))
                .Where(each => each.Count <= MostPlaces)
        )
        {
            places.ForEach(place =>
                prices[place] = Math.Min(
                    prices.GetValueOrDefault(place, double.MaxValue),
                    10 + (2 * Math.Log(places.Count))
                )
            );
        }

        (_places, _prices) = ([.. prices.Keys], [.. prices.Values]);
        _lotsBefore = new int[count];
        var starts = Grouping.Lot.Boundaries(runs).ToHashSet();
        for (int i = 1; i < count; i++)
        {
            _lotsBefore[i] = _lotsBefore[i - 1] + (starts.Contains(i) ? 1 : 0);
        }
    }

    public bool IsInOneLot(int start, int end) => _lotsBefore[start] == _lotsBefore[end - 1];

    /// <param name="cost">Of one piece, from its first index up to the one after its last.</param>
    public (List<(int Start, int End)> Pieces, double Cost) Best(Func<int, int, double> cost)
    {
        var (best, from) = (new double[_places.Length], new int[_places.Length]);
        for (int end = 1; end < _places.Length; end++)
        {
            best[end] =
                _places[end] >= ShortestPiece || end == _places.Length - 1
                    ? cost(0, _places[end])
                    : double.PositiveInfinity;
            for (int start = 1; _places[end] - _places[start] >= ShortestPiece; start++)
            {
                double total = best[start] + _prices[start] + cost(_places[start], _places[end]);
                (best[end], from[end]) = total < best[end] ? (total, start) : (best[end], from[end]);
            }
        }

        List<(int, int)> pieces = [];
        for (int end = _places.Length - 1; end > 0; end = from[end])
        {
            pieces.Insert(0, (_places[from[end]], _places[end]));
        }

        return (pieces, best[^1]);
    }
}
