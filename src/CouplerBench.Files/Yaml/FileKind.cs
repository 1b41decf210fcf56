using CouplerBench.Core.Sequences;
using CouplerBench.Files.Calibrations;

namespace CouplerBench.Files.Yaml;

public enum FileKind
{
    Sequence,
    Bench,
    Driver,
    Kit,
    Releases,
}

/// <summary>Tells the files that users write apart by their keys.</summary>
public static class FileKinds
{
    public static FileKind Of(SourceText source)
    {
        if (KitFile.IsForeign(source))
        {
            return FileKind.Kit;
        }

        var root = new YamlFile(source).Root;
        bool Has(params string[] keys) => keys.Any(key => root[key].Exists);
        return Has("identity", "traces", "settings") ? FileKind.Driver
            : Has("steps", "sweep", "limits") ? FileKind.Sequence
            : Has("releases") ? FileKind.Releases
            : Has("open", "short", "load", "thru") ? FileKind.Kit
            : Has(
                "station",
                "database",
                "central",
                "instruments",
                "loads",
                "residuals",
                "lab",
                "backup",
                "fixtures",
                "check-standard",
                "stop-after",
                "routes",
                "printer",
                "sequences",
                "equipment"
            )
            || root["calibration"]["kit"].Exists
            || root["calibration"]["method"].Exists
                ? FileKind.Bench
            : FileKind.Sequence;
    }
}
