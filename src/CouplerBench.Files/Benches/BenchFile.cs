using System.Text.RegularExpressions;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Calibrations;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Benches;

/// <summary>Reads a bench file. Paths in it are relative to the file.</summary>
public sealed partial class BenchFile
{
    internal static readonly string[] EquipmentKeys = ["description", "serial", "asset", "calibration-due"];

    private static readonly string[] Declarable = ["port-extension", "fixture", "offset"];

    private readonly SourceText _source;
    private readonly NamedFiles _files;

    private BenchFile(SourceText source, NamedFiles files) => (_source, _files) = (source, files);

    private enum UsableSequences
    {
        Any,
        Released,
    }

    /// <summary>The bench of someone who gave no bench file.</summary>
    public static Bench Default { get; } = new() { Station = Environment.MachineName };

    public static Bench Read(string path) => Parse(YamlFile.ReadText(path));

    public static Bench Parse(SourceText source) =>
        new BenchFile(WithoutPassword(source), NamedFiles.Beside(source)).Parse();

    /// <summary>The bench as it was stored with a run. No file is opened.</summary>
    public static Bench Restore(BenchSource? stored) =>
        stored is null
            ? Bench.None
            : new BenchFile(stored.File, NamedFiles.Stored(stored.LoadData)).Parse(stored: true);

    private static string? Beside(SourceText source, string? path) =>
        path is null ? null : YamlFile.Beside(source, path);

    internal static Equipment EquipmentOf(string name, YamlValue value) =>
        new(
            name,
            value["description"].Text(),
            value["serial"].Text(),
            value["asset"].Text(),
            value["calibration-due"].Date()
        );

    private static Equipment OtherEquipment(YamlValue value) =>
        EquipmentOf(value.Section(EquipmentKeys)["description"].Required().Text() ?? "", value) with
        {
            Description = null,
        };

    private static Dictionary<string, T> ByName<T>(YamlValue section, Func<string, YamlValue, T> read) =>
        section
            .Named()
            .ToDictionary(entry => Spelling.Fold(entry.Key), entry => read(Spelling.Fold(entry.Key), entry.Value));

    // The whole file is stored with every run, so not even a comment may hold a secret.
    private static SourceText WithoutPassword(SourceText source)
    {
        var lines = TextEncoding.Lines(source.Text).ToList();
        int found = lines.FindIndex(AddressWithPassword().IsMatch);
        if (found >= 0)
        {
            throw new InputException(
                $"{Phrase.File(source.Name)}:{found + 1}: this file is stored with every run, "
                    + $"so write the address with no password. That comes from PGPASSWORD or the password file."
            );
        }

        return source;
    }

    [GeneratedRegex(@"://([^\s/@]*:\S*@|\S*password=)", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex AddressWithPassword();

    private static string? Server(YamlValue value)
    {
        string? url = value.Text();
        if (
            url is not null
            && !(Uri.TryCreate(url, UriKind.Absolute, out var uri) && uri.Scheme is "postgresql" or "postgres")
        )
        {
            value.Problem("a server's address must look like postgresql://user@host/database.");
        }

        return url;
    }

    private Bench Parse(bool stored = false)
    {
        var file = new YamlFile(_source) { Stored = stored };
        var root = file.Root.Section(
            "station",
            "database",
            "central",
            "instruments",
            "loads",
            "residuals",
            "lab",
            "backup",
            "calibration",
            "fixtures",
            "check-standard",
            "stop-after",
            "routes",
            "printer",
            "sequences",
            "equipment"
        );
        var loads = ByName(root["loads"], Load);
        var line = new LineReader(_source, _files);
        var bench = new Bench
        {
            Source = new BenchSource(_source, _files.All),
            Station = root["station"].Label() ?? Default.Station,
            Database = DatabaseOf(root["database"]),
            Central = Server(root["central"]),
            Backup = BackupOf(root["backup"]),
            Instruments = ByName(root["instruments"], Instrument),
            Loads = loads.ToDictionary(load => load.Key, load => load.Value.Equipment),
            Accuracy = new BenchAccuracy(
                AccuracyReader.Residuals(root["residuals"]),
                loads.ToDictionary(load => load.Key, load => load.Value.Accuracy)
            )
            {
                NoiseStatedAt = AccuracyReader.NoiseStatedAt(root["residuals"]),
            },
            Lab = root["lab"].Exists ? LabReader.Read(root["lab"], _source) : null,
            OtherEquipment = [.. root["equipment"].List().Select(OtherEquipment)],
            Calibration = CalibrationOf(root["calibration"]),
            Fixtures = line.Fixtures(root["fixtures"]),
            CheckStandard = line.CheckStandard(root["check-standard"]),
            StopAfter = LineReader.StopRules(root["stop-after"]),
            Routes = [.. root["routes"].List().Select(route => line.Route(route, root["instruments"]))],
            Printer = line.Printer(root["printer"]),
            NeedsReleasedSequences = root["sequences"].Word<UsableSequences>() == UsableSequences.Released,
        };
        if (bench is { Calibration: not null, Analyzer.Applies.Count: > 0 })
        {
            root["calibration"]
                .Problem(
                    "raw data holds nothing that the analyzer applies. Remove `applies`, and give `fixtures` instead."
                );
        }
        file.ThrowIfProblems();
        return bench;
    }

    private string? DatabaseOf(YamlValue value) =>
        value.Text() is var text && text?.Contains("://", StringComparison.Ordinal) == true
            ? Server(value)
            : Beside(_source, text);

    private BackupPlan? BackupOf(YamlValue value)
    {
        var folder = value.Entries is null ? value : value.Section("folder", "keep")["folder"].Required();
        return Beside(_source, folder.Text()) is { } path
            ? new BackupPlan(path, value["keep"].Whole(1, 10_000) ?? BackupPlan.UsuallyKept)
            : null;
    }

    private BenchInstrument Instrument(string name, YamlValue value)
    {
        value.Section(["resource", "driver", "error-query", "applies", "serial-port", .. EquipmentKeys]);
        ResourceName? resource = null;
        value["resource"].Read(text => (resource = ResourceName.Parse(text)).Kind);
        var serialPort = SerialPortOf(value["serial-port"]);
        string? driver = value["driver"].Text();
        return new BenchInstrument(
            EquipmentOf(name, value),
            resource is null ? null : resource with { SerialPort = serialPort },
            Path.HasExtension(driver) ? Beside(_source, driver) : driver,
            value["error-query"].Command()
        )
        {
            Applies = [.. value["applies"].List().Select(Declared).OfType<Alteration>()],
        };
    }

    private static SerialPort? SerialPortOf(YamlValue value) =>
        !value.Section("baud", "data-bits", "parity", "stop-bits", "flow-control").Exists
            ? null
            : new SerialPort(
                value["baud"].Whole(50, 20_000_000),
                value["data-bits"].Whole(5, 8),
                value["parity"].Word<Parity>(),
                value["stop-bits"].Whole(1, 2),
                value["flow-control"].Word<FlowControl>()
            );

    private static Alteration? Declared(YamlValue value) =>
        value.Read(word =>
        {
            if (!Declarable.Contains(Spelling.Fold(word)))
            {
                throw new InputException(Spelling.Unknown("thing to apply", word, Declarable));
            }

            return Keyword.Parse<Alteration>(word, "word");
        });

    private (Equipment Equipment, LoadAccuracy Accuracy) Load(string name, YamlValue value)
    {
        var bands = value
            .List()
            .Select(band => band.Section(["return-loss", "data", "residual", "from", "to", .. EquipmentKeys]))
            .ToList();
        var first = bands.FirstOrDefault() ?? value;
        return (
            EquipmentOf(name, first),
            new LoadAccuracy(
                AccuracyReader.Figure(bands, "return-loss"),
                LoadData(first["data"]),
                AccuracyReader.Figure(bands, "residual")
            )
        );
    }

    private Network? LoadData(YamlValue value)
    {
        var network = _files.Data(value);
        if (network is not (null or { Ports: 1, Parameters.Count: 1, MagnitudeOnly.Count: 0 }))
        {
            value.Problem($"{value.Scalar} must hold a measured one-port reflection with phase, such as an .s1p.");
        }

        return network;
    }

    private CalibrationPlan? CalibrationOf(YamlValue value)
    {
        const double Day = 86400;
        var kit = Kit.Ideal;
        value
            .Section("kit", "method", "valid-for")["kit"]
            .Read(name => (kit = KitFile.Parse(_files.Text(name), _files)) is not null);
        return value.Exists
            ? new CalibrationPlan(
                kit,
                value["method"].Word<CalibrationMethod>() ?? CalibrationMethod.Solt,
                TimeSpan.FromSeconds(value["valid-for"].Number(Dimension.Seconds, 1e-3, 3660 * Day) ?? Day)
            )
            : null;
    }
}
