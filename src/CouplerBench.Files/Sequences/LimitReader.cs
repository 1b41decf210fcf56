using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Sequences;

/// <summary>Unfolds each written limit into one per side and port.</summary>
/// <param name="sweep">Null if it has problems of its own; the same goes for <paramref name="measured"/>.</param>
internal sealed class LimitReader(
    SweepSettings? sweep,
    IReadOnlySet<SignalPath>? measured,
    DirectivityDefinition definition
)
{
    private readonly double[]? _axisHz = sweep?.CreateAxis();

    /// <summary>Only the readings after an adjustment decide.</summary>
    public bool Adjusted { get; init; }

    /// <summary>The stages that a change may be measured from.</summary>
    public IReadOnlyList<string> EarlierStages { get; init; } = [];

    /// <summary>Where a limit that names no port would hold too, if the steps measured all of it.</summary>
    public List<Channel> Unreached { get; } = [];

    public List<Limit> Read(YamlValue limits) => [.. limits.List().SelectMany(One).Distinct()];

    private List<Limit> One(YamlValue limit)
    {
        limit.Section(
            "quantity",
            "port",
            "min",
            "max",
            "nominal",
            "tolerance",
            "from",
            "to",
            "at",
            "of",
            "change-from"
        );
        var quantity = limit["quantity"].Required().Word<Quantity>();
        var ports = limit["port"].List().Select(port => port.Required().Word<Port>("port")).DefaultIfEmpty().ToList();
        string? changeFrom = ChangeFrom(limit, quantity);
        var sides = changeFrom is null
            ? new LimitValues(limit, quantity).Sides()
            : new LimitValues(limit, quantity).OfChange();
        var band = BandOf(limit);
        bool namesBand = limit["from"].Exists || limit["to"].Exists || limit["at"].Exists;
        var statistic = limit["of"].Word<BandStatistic>("statistic");
        if (statistic is not null && (limit["at"].Exists || quantity == Quantity.CouplingFlatness))
        {
            limit["of"]
                .Problem(
                    "`of` makes one number of a trace over a band, so it goes neither with `at` nor with flatness."
                );
        }

        var channels = ports.SelectMany(port => quantity is null ? [] : Channels(limit, quantity.Value, port));
        var unfolded = channels
            .SelectMany(channel =>
                sides.Select(side => new Limit(channel, side.Side, side.Value, band.FromHz, band.ToHz)
                {
                    Of = statistic,
                    ChangeFrom = changeFrom,
                    Gaps = namesBand || _axisHz is null ? Gaps.None : Gaps.Of(sweep!) with { FollowSweep = true },
                })
            )
            .ToList();
        if (_axisHz is not null && unfolded.FirstOrDefault()?.TooFewPoints(_axisHz) is { } few)
        {
            limit.Problem(few);
        }

        return unfolded;
    }

    private string? ChangeFrom(YamlValue limit, Quantity? quantity)
    {
        var value = limit["change-from"];
        string? stage = StageReader.Name(value);
        if (stage is not null && !EarlierStages.Contains(stage))
        {
            value.Problem(
                EarlierStages.Count == 0
                    ? "`change-from` names a stage before this sequence's own, and `stages` has none."
                    : Spelling.Unknown("earlier stage", stage, EarlierStages)
            );
        }

        if (stage is not null && (limit["of"].Exists || quantity == Quantity.CouplingFlatness))
        {
            value.Problem("a change is judged point by point, so it goes neither with `of` nor with flatness.");
        }

        return stage;
    }

    private Band BandOf(YamlValue limit)
    {
        if (limit["at"].Exists && (limit["from"].Exists || limit["to"].Exists))
        {
            limit.Problem("give `at` for one frequency, or `from` and `to` for a band, not both.");
        }

        double? spot = limit["at"].Number(Dimension.Frequency, 0);
        var band = new Band(
            spot ?? limit["from"].Number(Dimension.Frequency, 0) ?? sweep?.StartHz ?? 0,
            spot ?? limit["to"].Number(Dimension.Frequency, 0) ?? sweep?.StopHz ?? 0
        );
        if (_axisHz is not null && !Band.Of(_axisHz).Covers(band))
        {
            limit.Problem(
                $"the band {band} is not covered by the sweep, {Band.Of(_axisHz)}. Widen the sweep or narrow the limit."
            );
        }
        else if (
            sweep is not null
            && !Array.TrueForAll([band.FromHz, band.ToHz], hz =>
                sweep.Parts().Any(part => new Band(part.StartHz, part.StopHz).Contains(hz))
            )
        )
        {
            limit.Problem(
                $"the band {band} ends between two segments, where nothing is measured. "
                    + "Widen a segment or narrow the limit."
            );
        }
        else if (_axisHz is not null && spot is null && !band.HoldsPointOf(_axisHz))
        {
            limit.Problem($"the band {band} holds no point of the sweep. Widen the band or add points.");
        }

        return band;
    }

    private List<Channel> Channels(YamlValue limit, Quantity quantity, Port? port)
    {
        var possible = Channel.All(quantity, definition).ToList();
        var named = possible.FindAll(channel => port is null || channel.Port == port);
        var reached = named.FindAll(channel => measured is null || channel.Paths(definition).All(measured.Contains));
        Unreached.AddRange(named.Except(reached));
        if (named.Count == 0)
        {
            limit.Problem(
                possible[0].Port is null
                    ? $"{quantity.Word()} has no port. Remove `port`."
                    : $"{quantity.Word()} exists at {PlainText.List(possible.Select(channel => $"{channel.Port}"))}, "
                        + $"not at {port}."
            );
        }
        else if (reached.Count == 0)
        {
            var lacking = named
                .Select(channel => channel.Paths(definition).Where(path => !measured!.Contains(path)).ToList())
                .MinBy(paths => paths.Count)!;
            limit.Problem(
                $"nothing measures {new Channel(quantity, port)}: "
                    + $"no step takes {PlainText.List(lacking.Select(path => $"{path}"))}"
                    + (Adjusted ? " after the last `adjust`, and only those readings decide. " : ". ")
                    + $"Add {quantity.Word()} to a `measure` step whose hook-up reaches it, or remove the limit."
            );
        }

        return reached;
    }
}
