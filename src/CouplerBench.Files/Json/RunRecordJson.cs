using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Json;

/// <summary>A run with its findings, traces and remarks.</summary>
public class RunRecordJson(RunRecord record) : RunJson(record.Run)
{
    public IEnumerable<FindingJson> Findings =>
        record.Findings.Select(each => new FindingJson(each.Code, each.Effect, each.Port, each.Text));

    public IReadOnlyList<Evidence> Evidence => record.Evidence;

    public AsFoundJson? AsFound =>
        record.AsFound is { } found ? new(found.Checks.Select(check => new CheckJson(check))) : null;

    public double[] FrequencyHz => record.FrequencyHz;

    public IEnumerable<TraceJson> Traces => record.Traces.Select(trace => new TraceJson(trace));

    public RunDetail Detail => record.Detail;

    public IEnumerable<RemarkJson> Remarks =>
        record
            .Remarks.Where(each => each.Kind != RemarkKind.Label)
            .Select(each => new RemarkJson(each.Kind, each.Wording, each.Author, Formats.Timestamp(each.Time)));

    protected RunRecord Record => record;
}

public sealed record FindingJson(string Code, Effect Effect, Port? Port, string Text);

public sealed record AsFoundJson(IEnumerable<CheckJson> Checks);

public sealed record RemarkJson(RemarkKind Kind, string Text, string By, string Time);

public sealed class TraceJson(Trace trace)
{
    public Quantity Quantity => trace.Channel.Quantity;

    public Port? Port => trace.Channel.Port;

    public string Unit => trace.Channel.Unit;

    public double[] Values => trace.Values;

    public double[]? Low => trace.Low;

    public double[]? High => trace.High;
}
