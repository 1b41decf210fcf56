using CouplerBench.Files.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Benches;

/// <summary>
/// Reads figures by band. Either a whole section or one figure may be a list with <c>from</c> and <c>to</c>.
/// </summary>
internal static class AccuracyReader
{
    private const string NoiseKey = "noise-floor-at";

    public static Dictionary<Residual, BandedFigure> Residuals(YamlValue residuals)
    {
        var bands = residuals
            .List()
            .Select(band => band.Section([.. Keyword.All<Residual>(), NoiseKey, "from", "to"]))
            .ToList();
        return Enum.GetValues<Residual>()
            .Select(residual =>
                (
                    Residual: residual,
                    Figure: Figure(
                        bands,
                        residual.Word(),
                        residual == Residual.PhaseStability ? Dimension.DegreesPerGhz : null
                    )
                )
            )
            .Where(entry => entry.Figure is not null)
            .ToDictionary(entry => entry.Residual, entry => entry.Figure!);
    }

    public static NoiseConditions? NoiseStatedAt(YamlValue residuals)
    {
        var stated = residuals.List().Select(band => band[NoiseKey]).Where(each => each.Exists).ToList();
        if (stated.Count > 1)
        {
            stated[1].Problem($"give {NoiseKey} once. It holds for every band.");
        }

        return stated.FirstOrDefault()?.Section("if-bandwidth", "power", "averages") is { } at
            ? new NoiseConditions(
                at["if-bandwidth"].Required().Number(Dimension.Frequency, 0.1, 1e8),
                at["power"].Required().Number(Dimension.Dbm, -150, 40),
                SweepReader.Averages(at) ?? 1
            )
            : null;
    }

    /// <param name="dimension">Decibels unless given.</param>
    public static BandedFigure? Figure(IEnumerable<YamlValue> sections, string key, Dimension? dimension = null)
    {
        var bands = new List<(Band, double)>();
        void Add(Band band, YamlValue value)
        {
            if (value.Number(dimension ?? Dimension.Decibels, 0, 300) is { } db)
            {
                bands.Add((band, db));
            }
        }

        foreach (var section in sections)
        {
            var outer = BandOf(section, Band.Everything);
            if (section[key].Items is not { } items)
            {
                Add(outer, section[key]);
                continue;
            }

            foreach (var item in items)
            {
                Add(
                    BandOf(item.Section("value", key, "from", "to"), outer),
                    item[key].Exists ? item[key] : item["value"].Required()
                );
            }
        }

        return bands.Count == 0 ? null : new BandedFigure(bands);
    }

    private static Band BandOf(YamlValue section, Band outer)
    {
        var band = new Band(
            Math.Max(outer.FromHz, section["from"].Number(Dimension.Frequency, 0) ?? 0),
            Math.Min(outer.ToHz, section["to"].Number(Dimension.Frequency, 0) ?? double.PositiveInfinity)
        );
        if (band.FromHz > band.ToHz)
        {
            section.Problem($"the band {band} ends before it starts.");
        }

        return band;
    }
}
