using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;

namespace CouplerBench.Rf.Units;

/// <summary>Reads numbers that someone typed into an option or a field, and holds them to their range.</summary>
internal static partial class TypedNumbers
{
    /// <summary>Values set apart by commas, semicolons or spaces.</summary>
    public static List<double> List(string name, string text, Dimension dimension, double least, double most)
    {
        if (DecimalComma().IsMatch(text))
        {
            throw new InputException(
                $"{name} {PlainText.Quote(text)} could be one value or two. Write decimals with a point."
            );
        }

        return
        [
            .. Separator()
                .Split(text.Trim())
                .Where(part => part.Length > 0)
                .Select(part => Within(name, part, dimension, least, most)),
        ];
    }

    public static double Within(string name, string text, Dimension dimension, double least, double most)
    {
        try
        {
            double value = dimension.Parse(text);
            string bound =
                value > most ? $"above {Formats.Short(most)}"
                : least is > 0 and < 0.01 ? "zero or negative"
                : $"below {Formats.Short(least)}";
            if (!(value >= least && value <= most))
            {
                throw new InputException($"{PlainText.Quote(text)} is impossible: it cannot be {bound}.");
            }

            return value;
        }
        catch (InputException error)
        {
            throw new InputException($"{name}: {error.Message}");
        }
    }

    [GeneratedRegex(@"^\s*[0-9]+,[0-9](?![0-9.,])")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"\s*[,;]\s*|\s+(?=[-+.0-9])")]
    private static partial Regex Separator();
}
