using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>
/// Reads the answers about each trace's error correction: whether it is on, how full, and on which ports.
/// </summary>
internal sealed class CalibrationReadBack
{
    private readonly CorrectionQuery? _correction;
    private readonly string? _type;
    private readonly string? _ports;

    /// <param name="isAnswered">Whether this analyzer answers one of the driver's optional queries.</param>
    public CalibrationReadBack(Driver driver, Func<string?, bool> isAnswered)
    {
        var correction = driver.Correction;
        _correction = !driver.Unconfirmed.Contains("correction") || isAnswered(correction?.Query) ? correction : null;
        _type = isAnswered(TypeQuery(driver)) ? TypeQuery(driver) : null;
        _ports =
            correction?.PortsQuery is null ? _type
            : isAnswered(correction.PortsQuery) ? correction.PortsQuery
            : null;
    }

    public static IEnumerable<string?> OptionalQueries(Driver driver) =>
        [
            driver.Unconfirmed.Contains("correction") ? driver.Correction?.Query : null,
            TypeQuery(driver),
            driver.Correction?.PortsQuery,
        ];

    public IEnumerable<string> Queries(IReadOnlyList<TraceSlot> slots) =>
        new[] { _correction?.Query, _type, _ports }
            .OfType<string>()
            .SelectMany(query => TraceSlot.FillAll(query, slots));

    /// <param name="usedPorts">The number of analyzer ports in the hook-up.</param>
    public Calibration Read(TraceSlot slot, int usedPorts, IReadOnlyDictionary<string, string> answers)
    {
        string? Answer(string? query) => query is null ? null : ScpiText.Unquote(answers[slot.Fill(query)]);

        string? type = Answer(_type) is { Length: > 0 } text ? PlainText.Printable(text) : null;
        var told = new Calibration(Switch(Answer(_correction?.Query)), null, type, null);
        if (type is null || _correction is null || told.State == CorrectionState.Off)
        {
            return told;
        }

        // On some families the type is only a switch, which tells the user's calibration from the factory's.
        told = _correction.NoneType is null
            ? told with
            {
                Type = type switch
                {
                    "1" => "full",
                    "0" => "not full",
                    _ => _correction.TypeIsHint ? $"{type}, as last chosen for collecting" : type,
                },
            }
            : told with
            {
                Type = _correction.NoneType.IsMatch(type) ? "the factory's alone" : "the user's",
            };
        var ports = CalibratedPorts(Answer(_ports));
        if (type.StartsWith("NONE", StringComparison.OrdinalIgnoreCase) || _correction.NoneType?.IsMatch(type) == true)
        {
            return told with { State = CorrectionState.Off };
        }

        if (ports is not null && !Array.TrueForAll(slot.Ports, ports.Contains))
        {
            return told with
            {
                State = CorrectionState.Off,
                Type = _ports == _type ? type : $"{type}, ports {string.Join(',', ports)}",
            };
        }

        var full = _correction.FullType?.Match(type);
        bool tooFew = ReadBack.Number(full?.Groups[1].Value) < usedPorts || ports?.Count < usedPorts;
        if (
            _correction.PartialType?.IsMatch(type) == true
            || (_correction.PartialType is not null && full?.Success == true && tooFew)
        )
        {
            return told with { State = CorrectionState.Unknown, Partial = true };
        }

        return full is { Success: false } || tooFew
            ? told with
            {
                State = CorrectionState.Unknown,
            }
            : told with
            {
                Confirmed =
                    told.State == CorrectionState.On
                    && !_correction.TypeIsHint
                    && full is not null
                    && ports is not null
                    && _correction.Interpolated is not null,
            };
    }

    private static string? TypeQuery(Driver driver) =>
        driver.Correction?.Type ?? driver.Facts.GetValueOrDefault(Fact.CalibrationType);

    private CorrectionState Switch(string? reply) =>
        reply is null ? CorrectionState.Unknown
        : _correction!.Off.IsMatch(reply) ? CorrectionState.Off
        : _correction.Interpolated?.IsMatch(reply) == true ? CorrectionState.Interpolated
        : _correction.On.IsMatch(reply) ? CorrectionState.On
        : CorrectionState.Unknown;

    /// <summary>Families list ports as "1,2,0,0" or as "12".</summary>
    private List<int>? CalibratedPorts(string? reply)
    {
        if (reply is null || _correction!.Ports?.Match(reply) is not { Success: true } match)
        {
            return null;
        }

        string list = match.Groups[1].Value;
        var numbers = list.Contains(',', StringComparison.Ordinal) ? list.Split(',') : list.Select(digit => $"{digit}");
        return [.. numbers.Select(ReadBack.Number).Where(port => port > 0).Select(port => (int)port!.Value).Distinct()];
    }
}
