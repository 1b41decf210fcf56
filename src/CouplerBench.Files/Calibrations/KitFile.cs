using System.Text.RegularExpressions;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;

namespace CouplerBench.Files.Calibrations;

/// <summary>Reads a calibration kit.</summary>
public static partial class KitFile
{
    public static Kit Read(string path)
    {
        var source = YamlFile.ReadText(path);
        return Parse(source, NamedFiles.Beside(source with { Name = "" }));
    }

    /// <summary>Analyzers and other programs keep their kits as XML or JSON of their own.</summary>
    internal static bool IsForeign(SourceText source) => ForeignStart().IsMatch(source.Text);

    internal static Kit Parse(SourceText source, NamedFiles files)
    {
        if (IsForeign(source))
        {
            throw new InputException(
                $"{source.Name}: this is another program's calibration kit. Copy its numbers into a kit file of ours, "
                    + "with lines like `open: { delay: 29.243 ps, c: [49.43] }`."
            );
        }

        var file = new YamlFile(source);
        var root = file.Root.Section(["name", "open", "short", "load", "thru", .. BenchFile.EquipmentKeys]);
        var reader = new StandardReader(source, files);
        var (opens, shorts, loads) = (
            reader.Reflections(root["open"]),
            reader.Reflections(root["short"]),
            reader.Reflections(root["load"])
        );
        var thru = reader.Thru(root["thru"]);
        CalibrationKit On(int port) =>
            new()
            {
                Open = Choose(opens, port, "open"),
                Shorted = Choose(shorts, port, "short"),
                Load = Choose(loads, port, "load"),
                Thru = thru,
            };

        var named = opens
            .Keys.Union(shorts.Keys)
            .Union(loads.Keys)
            .Where(port => port != StandardReader.AnyPort)
            .ToList();
        var standards = On(StandardReader.AnyPort) with
        {
            ByPort = named.Count > 0 ? named.ToDictionary(port => port, On) : null,
        };
        var equipment = BenchFile.EquipmentOf(Kit.Name, root);
        equipment = equipment with { Description = equipment.Description ?? root["name"].Text() };
        file.ThrowIfProblems();
        return new Kit(equipment, standards, reader.Sources) { Slips = reader.Slips };
    }

    private static Standard Choose(Dictionary<int, Standard> given, int port, string name) =>
        given.GetValueOrDefault(port)
        ?? given.GetValueOrDefault(StandardReader.AnyPort)
        ?? Standard.Lacking(
            $"The kit has its {name} only for port {PlainText.List(given.Keys.Select(each => $"{each}"))}. Give one "
                + $"for each port."
        );

    [GeneratedRegex(
        @"\A\s*(<(\?xml[^>]*>\s*<)?\w*Kit|\{.*""standards""\s*:)",
        RegexOptions.IgnoreCase | RegexOptions.Singleline
    )]
    private static partial Regex ForeignStart();
}
