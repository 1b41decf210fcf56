using CouplerBench.Core.Certificates;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using TimeZoneConverter;

namespace CouplerBench.Files.Benches;

/// <summary>Reads the section `lab` of a bench file.</summary>
internal static class LabReader
{
    public static Lab Read(YamlValue lab, SourceText source)
    {
        lab.Section(
            "name",
            "address",
            "city",
            "country",
            "contact",
            "certificate-prefix",
            "traceability",
            "accreditation",
            "logo",
            "temperature",
            "humidity",
            "time-zone",
            "cmc",
            "omit",
            "font"
        );
        string? PathOf(string key) => lab[key].Text() is { } path ? YamlFile.Beside(source, path) : null;
        return new Lab(
            lab["name"].Text(),
            lab["address"].Text(),
            lab["city"].Text(),
            lab["country"].Text()?.ToUpperInvariant(),
            lab["contact"].Text(),
            lab["certificate-prefix"].Text(),
            lab["traceability"].Text(),
            lab["accreditation"].Text(),
            PathOf("logo")
        )
        {
            Temperature = Range(lab["temperature"], Dimension.Celsius),
            Humidity = Range(lab["humidity"], Dimension.Percent),
            TimeZone = ZoneOf(lab["time-zone"]) ?? LabZone.OfComputer,
            Scope = lab["cmc"].Exists ? new AccreditedScope([.. lab["cmc"].List().Select(CapabilityOf)]) : null,
            Omitted = [.. lab["omit"].List().Select(part => part.Word<OptionalPart>("part to omit") ?? default)],
            Font = PathOf("font"),
        };
    }

    /// <summary>Windows has other names for its zones. A stored bench file's zone dates nothing.</summary>
    private static LabZone? ZoneOf(YamlValue value)
    {
        if (value.Text() is not { } name || value.File.Stored)
        {
            return null;
        }

        if (TZConvert.TryGetTimeZoneInfo(name, out var zone))
        {
            return new LabZone(name, zone);
        }

        value.Problem(Spelling.Unknown("time zone", name, TZConvert.KnownIanaTimeZoneNames));
        return null;
    }

    private static Capability CapabilityOf(YamlValue value)
    {
        value.Section("quantity", "from", "to", "uncertainty");
        var quantity = value["quantity"].Required().Word<Quantity>() ?? default;
        var dimension = quantity switch
        {
            Quantity.Vswr => Dimension.Number,
            Quantity.PhaseDifference => Dimension.Degrees,
            _ => Dimension.Decibels,
        };
        double from = value["from"].Number(Dimension.Frequency, least: 0) ?? 0;
        double to = value["to"].Number(Dimension.Frequency, least: from) ?? double.PositiveInfinity;
        var stated = value["uncertainty"].Required();
        double least = (stated with { Scalar = stated.Scalar?.TrimStart('±') }).Number(dimension, 1e-6, 100) ?? 1;

        // A certificate rounds to two digits, and that must not take it under the scope.
        double digit = Math.Pow(10, Math.Floor(Math.Log10(least) + 1e-9) - 1);
        return new Capability(quantity, from, to, Math.Ceiling((least / digit) - 1e-9) * digit);
    }

    private static (double, double)? Range(YamlValue value, Dimension dimension)
    {
        if (!value.Section("min", "max").Exists)
        {
            return null;
        }

        double min = value["min"].Required().Number(dimension) ?? double.MinValue;
        return (min, value["max"].Required().Number(dimension, least: min) ?? 0);
    }
}
