using CouplerBench.Core.Certificates;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Certificates;

/// <summary>The register of issued certificates.</summary>
public static class RegisterReport
{
    public static Table Table(IEnumerable<RegisterLine> lines) =>
        new(["Certificate", "Issued", "Serial", "Part", "Lot", "Standing"], [.. lines.Select(Line)]);

    private static Row Line(RegisterLine line)
    {
        var entry = line.Entry;
        var tone =
            entry.SupersededBy is not null ? Tone.Quiet
            : line.IsValid ? Tone.Good
            : Tone.Bad;
        string[] cells =
        [
            entry.Number,
            Formats.Local(entry.Issued),
            PlainText.Reversible(entry.Serial),
            entry.Part ?? "",
            entry.Lot ?? "",
            line.Standing,
        ];
        return new Row(cells, tone, $"/runs/{entry.RunId}#certificates");
    }
}
