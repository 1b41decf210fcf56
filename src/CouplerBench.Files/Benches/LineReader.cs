using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Benches;

/// <summary>
/// Reads what a bench has around its analyzer: fixtures, routes, the check standard, stop rules and the printer.
/// </summary>
internal sealed class LineReader(SourceText source, NamedFiles files)
{
    public static StopRules? StopRules(YamlValue value) =>
        value.Section("fails", "retests").Exists
            ? new StopRules(value["fails"].Whole(1, 10_000), value["retests"].Whole(0, 10_000))
            : null;

    public Dictionary<int, Fixture> Fixtures(YamlValue value)
    {
        var fixtures = new Dictionary<int, Fixture>();
        foreach (var entry in value.Named())
        {
            var (port, data) = (Hookup.AnalyzerPort(Spelling.Fold(entry.Key)), files.Data(entry.Value.Required()));
            if (port is not (>= 1 and <= 9) || data is { Ports: not 2 })
            {
                entry.Value.Problem(
                    "a fixture is a two-port file on an analyzer port. Write it like vna1: adapter.s2p."
                );
            }
            else if (data is not null)
            {
                fixtures[port.Value] = new Fixture(entry.Value.Scalar!, data);
            }
        }

        return fixtures;
    }

    public CheckStandard? CheckStandard(YamlValue value) =>
        !value.Section("serial", "sequence", "every", "part").Exists
            ? null
            : new CheckStandard(
                value["serial"].Required().Label()?.Trim() ?? "",
                YamlFile.Beside(source, value["sequence"].Required().Text() ?? ""),
                TimeSpan.FromSeconds(value["every"].Required().Number(Dimension.Seconds, 1e-3, 3660 * 86400.0) ?? 0)
            )
            {
                Part = value["part"].Text(),
            };

    public Route Route(YamlValue value, YamlValue instruments)
    {
        value.Section("connect", "to", "send", "settle", "confirm", "fixtures");
        var (connect, confirm) = (value["connect"].Required(), value["confirm"].Section("query", "reply"));
        var hookup = new HookupReader(4).Read(connect);
        string to = Spelling.Fold(value["to"].Text() ?? SendStep.Analyzer);
        if (to != SendStep.Analyzer && !instruments[to]["resource"].Exists)
        {
            value["to"]
                .Problem(
                    $"the bench has no resource for the instrument {PlainText.Quote(to)}. Add it under `instruments`."
                );
        }

        return new Route(
            hookup?.Ports.Where(port => connect[port.Word()].Exists).ToDictionary(port => port, hookup.End) ?? [],
            to,
            [.. value["send"].Required().List().Select(command => command.Command() ?? "")],
            TimeSpan.FromSeconds(value["settle"].Number(Dimension.Seconds, 0, 600) ?? 0)
        )
        {
            Confirm = confirm.Exists
                ? new RouteConfirmation(confirm["query"].Required().Query(), confirm["reply"].Required().Text() ?? "")
                : null,
            Fixtures = Fixtures(value["fixtures"]),
        };
    }

    public LabelPrinter? Printer(YamlValue value)
    {
        if (!value.Section("socket", "folder", "format", "width", "height", "dpi").Exists)
        {
            return null;
        }

        if (value["socket"].Exists == value["folder"].Exists)
        {
            value.Problem("a printer has either a `socket`, like printer.example:9100, or a `folder`.");
        }

        ResourceName? socket = null;
        value["socket"].Read(text => (socket = Socket(text)).Port);
        var usual = LabelStock.Usual;
        return new LabelPrinter(
            socket,
            value["folder"].Text() is { } folder ? YamlFile.Beside(source, folder) : null,
            value["format"].Word<LabelFormat>() ?? default,
            new LabelStock(
                value["width"].Number(Dimension.Millimetres, 30, 250) ?? usual.WidthMm,
                value["height"].Number(Dimension.Millimetres, 15, 250) ?? usual.HeightMm,
                value["dpi"].Whole(150, 600) ?? usual.Dpi
            )
        );
    }

    /// <summary>Label printers listen on port 9100 unless they are told otherwise.</summary>
    private static ResourceName Socket(string text)
    {
        if (
            text.StartsWith("TCPIP", StringComparison.OrdinalIgnoreCase)
            && ResourceName.Parse(text) is { Kind: LinkKind.Socket } resource
        )
        {
            return resource;
        }

        if (
            !Uri.TryCreate($"tcp://{text}", UriKind.Absolute, out var uri)
            || uri is not { AbsolutePath: "/", Port: not 0 }
        )
        {
            throw new InputException($"{PlainText.Quote(text)} is not a socket. Write it like printer.example:9100.");
        }

        return new ResourceName(text, LinkKind.Socket, uri.DnsSafeHost, uri.Port < 0 ? 9100 : uri.Port);
    }
}
