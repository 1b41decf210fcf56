using CouplerBench.Core.Runs;

namespace CouplerBench.Reports.Statistics.Changes;

/// <summary>
/// Cuts a series into the pieces that explain it best, where each cut has its price. Costs are −2 ln of a likelihood.
/// </summary>
internal sealed class Partition
{
    public const int ShortestPiece = 5;

    /// <summary>A whole lot may be a piece, though it is shorter.</summary>
    public const int ShortestLot = 3;

    // Keeps the work in bounds. A longer series is tried at every so-many-th place, and wherever a group changes.
    private const int MostPlaces = 600;

    private readonly int[] _places;
    private readonly double[] _prices;
    private readonly int[] _lotStarts;
    private readonly int[] _lotEnds;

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
        int[] edges = [0, .. Grouping.Lot.Boundaries(runs), count];
        var lots = edges.Zip(edges.Skip(1)).SelectMany(lot => Enumerable.Repeat(lot, lot.Second - lot.First)).ToList();
        (_lotStarts, _lotEnds) = ([.. lots.Select(lot => lot.First)], [.. lots.Select(lot => lot.Second)]);
    }

    /// <summary>The units of the same lot that a unit stands among.</summary>
    public (int Start, int End) LotAround(int index) => (_lotStarts[index], _lotEnds[index]);

    public bool IsInOneLot(int start, int end) => end <= _lotEnds[start];

    /// <param name="cost">Of one piece, from its first index up to the one after its last.</param>
    public (List<(int Start, int End)> Pieces, double Cost) Best(Func<int, int, double> cost)
    {
        var (best, from) = (new double[_places.Length], new int[_places.Length]);
        for (int end = 1; end < _places.Length; end++)
        {
            best[end] =
                IsLongEnough(0, _places[end]) || end == _places.Length - 1
                    ? cost(0, _places[end])
                    : double.PositiveInfinity;
            for (int start = 1; start < end; start++)
            {
                if (!IsLongEnough(_places[start], _places[end]))
                {
                    continue;
                }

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

    private bool IsLongEnough(int start, int end) =>
        end - start >= ShortestPiece || (end - start >= ShortestLot && LotAround(start) == (start, end));
}
