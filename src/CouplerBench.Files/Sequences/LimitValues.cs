using System.Text.RegularExpressions;
using CouplerBench.Core.Judging;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Sequences;

/// <summary>
/// Reads the sides of a limit as datasheets print them: 25 dB, 3 ± 0.25 dB, 20 +1/-0.5 dB, ±0.5 dB, 1.15:1.
/// </summary>
internal sealed partial class LimitValues(YamlValue limit, Quantity? quantity)
{
    // Losses are positive here. A limit written as a gain would be met by anything.
    private readonly (Dimension Dimension, double Least, double Most) _range = quantity switch
    {
        Quantity.Vswr => (Dimension.Vswr, 1, double.MaxValue),
        Quantity.PhaseDifference => (Dimension.Degrees, 0, 360),

        // A hybrid's coupled port may be the stronger of its two outputs, but not by much.
        Quantity.OutputCoupling => (Dimension.Decibels, -6, double.MaxValue),
        _ => (Dimension.Decibels, 0, double.MaxValue),
    };

    private bool IsSpread => quantity is null || new Channel(quantity.Value, null).IsSpread;

    private bool IsShownAsLevel =>
        _range.Dimension == Dimension.Decibels && !IsSpread && quantity != Quantity.Directivity;

    public List<(Side Side, double Value)> Sides()
    {
        bool window = limit["nominal"].Exists || limit["tolerance"].Exists;
        bool ends = limit["min"].Exists || limit["max"].Exists;
        if (window == ends)
        {
            limit.Problem(
                ends
                    ? "give min and max, or nominal and tolerance, not both."
                    : "a limit needs min, max, or nominal and tolerance."
            );
        }

        var (min, max) = window
            ? Window()
            : (Number(limit["min"]), Number(IsSpread ? WithoutSign(limit["max"]) : limit["max"]));
        if (min > max)
        {
            limit.Problem(
                $"min {Formats.Short(min.Value)} is above max {Formats.Short(max!.Value)}, so nothing could pass."
            );
        }

        if (quantity == Quantity.PhaseDifference && min > 180)
        {
            limit.Problem("phase-difference lies between 0 and 180 degrees, so nothing could pass. Write 270 as 90.");
        }

        (Side Side, double? Value)[] sides = [(Side.Min, min), (Side.Max, max)];
        return
        [
            .. sides
                .Where(side => side.Value is not null)
                .Select(side => (side.Side, Math.Round(side.Value!.Value, 10))),
        ];
    }

    /// <summary>A change may go either way, so its limit is one size.</summary>
    public List<(Side Side, double Value)> OfChange()
    {
        if (!limit["max"].Exists || limit["min"].Exists || limit["nominal"].Exists || limit["tolerance"].Exists)
        {
            limit.Problem("a limit on a change takes only `max`, like max: ±0.2 dB.");
        }

        var dimension = quantity == Quantity.Vswr ? Dimension.Number : _range.Dimension;
        return WithoutSign(limit["max"]).Number(dimension, least: 0) is { } most ? [(Side.Max, most)] : [];
    }

    private static YamlValue WithoutSign(YamlValue value) =>
        value with
        {
            Scalar = value.Scalar is { } text ? LeadingSign().Replace(text, "") : null,
        };

    private double? Number(YamlValue value)
    {
        if (
            !IsShownAsLevel || value.Scalar?.Trim() is not ['-' or '\u2212', .. var size]
        )
        {
            return value.Number(_range.Dimension, _range.Least, _range.Most);
        }

        double? level = value.Number(_range.Dimension);
        if (level < _range.Least)
        {
            string key = value.Name switch
            {
                "max" => "min",
                "min" => "max",
                _ => value.Name,
            };
            value.Problem(
                $"{value.Name} {PlainText.Quote(value.Scalar)} is a level, as an analyzer shows it. A limit states the "
                    + $"loss, which is positive: "
                    + $"write `{key}: {PlainText.Printable(size.Trim())}`."
            );
            return null;
        }

        return level;
    }

    private (double? Min, double? Max) Window()
    {
        var (nominal, tolerance) = (limit["nominal"], limit["tolerance"]);
        var printed = Printed().Match(nominal.Scalar ?? "");
        if (printed.Success && tolerance.Exists)
        {
            tolerance.Problem("the nominal value has its tolerance already. Give it once.");
        }

        if (printed.Success)
        {
            (nominal, tolerance) = (
                nominal with
                {
                    Scalar = printed.Groups[1].Length > 0 ? printed.Groups[1].Value : null,
                },
                nominal with
                {
                    Name = "tolerance",
                    Scalar = printed.Groups[2].Value,
                }
            );
        }

        var uneven = Uneven().Match(tolerance.Required().Scalar ?? "");
        double? Part(int group) =>
            (uneven.Success ? tolerance with { Scalar = uneven.Groups[group].Value } : WithoutSign(tolerance)).Number(
                _range.Dimension,
                0
            );

        // "±0.5 dB" by itself is the most that a flatness or a balance may be.
        if (IsSpread && !nominal.Exists)
        {
            return (null, Part(1));
        }

        double? middle = Number(nominal.Required());
        return (middle - Part(2), middle + Part(1));
    }

    [GeneratedRegex(@"^\s*(±|\+\s*/?\s*[-\u2212])\s*")]
    private static partial Regex LeadingSign();

    [GeneratedRegex(@"^\s*(.*?)\s*((?:±|\+\s*/?\s*[-\u2212]|(?<![eE])\+(?=.*/\s*[-\u2212])).*)$")]
    private static partial Regex Printed();

    [GeneratedRegex(@"^\s*\+\s*([0-9.,][^/]*?)\s*/\s*[-\u2212]\s*(.+)$")]
    private static partial Regex Uneven();
}
