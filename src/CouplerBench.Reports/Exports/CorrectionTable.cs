using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Exports;
using CouplerBench.Reports.Certificates;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Exports;

/// <summary>The part of a run that an export is to hold, as it was typed.</summary>
/// <param name="Path">Two ports, like <c>P1,P3</c>.</param>
public sealed record ExportChoice(
    string? Frequencies = null,
    string? Quantity = null,
    string? Port = null,
    string? Path = null
)
{
    /// <summary>A table is a workbook, and not CSV.</summary>
    public bool AsWorkbook { get; init; }

    /// <exception cref="InputException">It is not two different ports.</exception>
    public SignalPath? PathOn(PortNames names) =>
        Path is null ? null
        : Path.Split(',').Select(names.Parse).ToList() is [var from, var to] && from != to ? new SignalPath(from, to)
        : throw new InputException($"{Phrase.Field("path")} takes two different ports, like P1,P3.");
}

/// <summary>A row for each frequency, for a unit's owner to load into a meter.</summary>
internal sealed class CorrectionTable
{
    private const int DecimalsWithoutInterval = 3;

    private readonly RunRecord _record;
    private readonly List<Spot> _spots;
    private readonly List<Trace> _traces;
    private readonly bool _twoColumns;

    /// <exception cref="InputException">The run does not hold what was chosen.</exception>
    public CorrectionTable(RunRecord record, ExportChoice choice)
    {
        RunMatrix.RequireData(record);
        (_record, _twoColumns) = (record, choice.Quantity is not null);
        _spots = choice.Frequencies is { } typed
            ? Spot.Parse("frequencies", typed, record)
            : Spot.All(record.FrequencyHz);
        _traces = choice.Quantity is null ? [.. record.Traces] : [Chosen(record, choice)];
    }

    private bool MarksRows => !_twoColumns && _spots.Exists(spot => spot.IsInterpolated);

    private string[] Header =>
        ["frequency_hz", .. _traces.SelectMany(Titles), .. MarksRows ? ["interpolated"] : Array.Empty<string>()];

    private IEnumerable<object?[]> Rows =>
        _spots.Select(
            object?[] (spot) =>

                [
                    spot.Hz,
                    .. _traces.SelectMany(trace => Cells(spot.Of(trace, _record.FrequencyHz))),
                    .. MarksRows ? [spot.IsInterpolated ? "yes" : "no"] : Array.Empty<object>(),
                ]
        );

    public void WriteCsv(Stream output) => Csv.WriteForScripts(output, Header, Rows, Remarks());

    public void WriteXlsx(Stream output) =>
        Sheet
            .WriteXlsxAsync(
                output,
                [
                    new Sheet("Table", Header, Rows),
                    new Sheet("Remarks", ["remark"], Remarks().Select(text => new object?[] { text })),
                ]
            )
            .GetAwaiter()
            .GetResult();

    private static Trace Chosen(RunRecord record, ExportChoice choice)
    {
        var (quantity, names) = (Keyword.Parse<Quantity>(choice.Quantity!, "quantity"), record.Run.PortNames);
        Port? port = choice.Port is { } typed ? names.Parse(typed) : null;
        var alike = record
            .Traces.Where(trace => trace.Channel.Quantity == quantity && (port is null || trace.Channel.Port == port))
            .ToList();
        return alike switch
        {
            [var only] => only,
            [] => throw new InputException(
                $"Run {record.Run.ShortId} has no {names.Say(new Channel(quantity, port))}. It has "
                    + $"{PlainText.List(record.Traces.Select(trace => names.Say(trace.Channel)))}. "
                    + "For another, re-evaluate it with a sequence that measures that."
            ),
            _ => throw new InputException(
                $"Run {record.Run.ShortId} has {quantity.Word()} at "
                    + $"{names.Say(alike.Select(trace => trace.Channel.Port!.Value), "and")}. Give "
                    + $"{Phrase.Field("port")}."
            ),
        };
    }

    private IEnumerable<string> Titles(Trace trace)
    {
        string?[] parts =
        [
            trace.Channel.Quantity.Word().Replace('-', '_'),
            trace.Channel.Port is { } port ? _record.Run.PortNames.Of(port) : null,
        ];
        string name = string.Join('_', parts.OfType<string>());
        string unit = trace.Channel.Unit.Length == 0 ? "" : $"_{trace.Channel.Unit.ToLowerInvariant()}";
        return _twoColumns || trace.Low is null
            ? [name + unit]
            : [name + unit, $"{name}_low{unit}", $"{name}_high{unit}"];
    }

    private object?[] Cells(Trace point)
    {
        if (point is not { Values: [var value], Low: [var low], High: [var high] })
        {
            return [Math.Round(point.Values[0], DecimalsWithoutInterval)];
        }

        var stated = StatedResult.Of(value, low, high);
        return _twoColumns
            ? [stated.Value]
            :
            [
                stated.Value,
                Math.Round(stated.Value - stated.Minus, stated.Decimals),
                Math.Round(stated.Value + stated.Plus, stated.Decimals),
            ];
    }

    private IEnumerable<string> Remarks()
    {
        var run = _record.Run;
        var between = _spots.Where(spot => spot.IsInterpolated).Select(spot => Formats.Hertz(spot.Hz)).ToList();
        string?[] remarks =
        [
            $"{RunReport.Subject(run)}: run {run.Id} of {Formats.Time(run.Started)}. Verdict: {run.Verdict.Word()}. "
                + $"Standing: {run.Standing.State.Word()}.",
            run.Simulated ? "SIMULATED: no real coupler was measured." : null,
            .. PaperRule.Notes(run),
            .. run.Warnings,
            between.Count > 0
                ? $"Interpolated between two points of the sweep: {string.Join(" and ", between)}."
                : null,
            _twoColumns || _traces.TrueForAll(trace => trace.Low is null)
                ? "Losses are positive."
                : "Losses are positive. Low and high are the ends of the 95 % interval. An end without a bound is "
                    + "empty.",
        ];
        return remarks.OfType<string>();
    }
}
