using System.Globalization;
using CouplerBench.Core.Judging;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Sequences;

/// <param name="From">The instrument's name in the bench file.</param>
public sealed record InstrumentQuery(string From, string Command);

/// <summary>A question whose answer is stored with the run, and is judged if the step says what is right.</summary>
public sealed record AskStep(int Line, string Name, string? Say, string? Unit) : Step(Line)
{
    /// <summary>What its answer is stored under. A second question of one name has a number after that name.</summary>
    public string Key
    {
        get => field ?? Name;
        init;
    }

    /// <summary>Null where the operator answers.</summary>
    public InstrumentQuery? Query { get; init; }

    public string? Expect { get; init; }

    public double? Min { get; init; }

    public double? Max { get; init; }

    public bool IsYesOrNo => Expect is "yes" or "no";

    public string Question =>
        (Say ?? char.ToUpperInvariant(Name[0]) + Name[1..].Replace('-', ' ').Replace('_', ' '))
        + (
            IsYesOrNo ? " (yes or no)"
            : Unit is null ? ""
            : $" ({Unit})"
        );

    public IEnumerable<Limit> Limits
    {
        get
        {
            var question = new Question(Key, Expect is null ? Unit : null, Expect);
            (Side Side, double? Value)[] sides = [(Side.Min, Expect is null ? Min : 1), (Side.Max, Max)];
            return sides
                .Where(side => side.Value is not null)
                .Select(side => Limit.OnAnswer(question, side.Side, side.Value!.Value));
        }
    }

    /// <summary>Null for text that says neither.</summary>
    public static string? YesOrNo(string text) =>
        Spelling.Fold(text) switch
        {
            "yes" or "y" or "true" => "yes",
            "no" or "n" or "false" => "no",
            _ => null,
        };

    public static double Number(string text, string? unit) =>
        Dimension.Number.Parse(
            unit is not null && text.EndsWith(unit, StringComparison.OrdinalIgnoreCase) ? text[..^unit.Length] : text
        );

    /// <summary>The answer as it is stored. A slip of the finger is asked again, and does not fail the unit.</summary>
    public string Accept(string answer)
    {
        string text = answer.Trim();
        if (text.Length == 0 || text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"{PlainText.Quote(Name)} needs an answer.");
        }

        return IsYesOrNo ? YesOrNo(text) ?? throw new InputException($"{PlainText.Quote(text)} is neither yes nor no.")
            : Expect is not null || (Unit is null && (Min ?? Max) is null) ? text
            : Number(text, Unit).ToString("0.############", CultureInfo.InvariantCulture);
    }

    /// <summary>An instrument's reply as it is stored; null if it is no answer.</summary>
    public string? FromReply(string reply)
    {
        // SCPI instruments say 9.9E37 for an overload and 9.91E37 for no reading.
        const double NoReading = 9.9e37;
        string text = reply.Trim().Trim('"');
        text = IsYesOrNo && text is ("1" or "0" or "+1" or "+0") ? (text.EndsWith('1') ? "yes" : "no") : text;
        try
        {
            bool isMissing = double.TryParse(text, CultureInfo.InvariantCulture, out double number)
                && !(Math.Abs(number) < NoReading);
            return isMissing ? null : Accept(text);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
