using CouplerBench.Core.Benches;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Line;

public enum ScanKind
{
    /// <summary>Enter alone, or a word that only answers a prompt.</summary>
    Nothing,

    /// <summary>The code that leads on to whatever is due.</summary>
    Next,
    CheckStandard,
    Part,
    Unit,
}

/// <summary>What a scan between two units stands for. This is the one place that decides it.</summary>
/// <param name="Part">A part's number: the scan itself, or that on a unit's label.</param>
public sealed record ScanCode(ScanKind Kind, string? Part = null, string? Serial = null)
{
    public const string Next = "next";
    public const string Insist = "insist";
    public const string Earlier = "earlier";

    /// <summary>A foot switch sends Enter alone, and a printed code one of these words.</summary>
    public static bool Confirms(string text) => Word(text) is "" or Next or "ok" or "y" or "yes";

    public static string Word(string text) => text.Trim().ToLowerInvariant();

    /// <param name="byPerson">A program presses no key too often, so its words are serials.</param>
    public static ScanCode Read(string text, bool byPerson, Bench bench, Func<string, bool> isPart)
    {
        if (text.Length == 0 || (byPerson && (Confirms(text) || Word(text) is Insist or Earlier)))
        {
            return new(Word(text) == Next ? ScanKind.Next : ScanKind.Nothing);
        }

        var unit = OfUnit(text);
        if (string.Equals(unit.Serial, bench.CheckStandard?.Serial, StringComparison.OrdinalIgnoreCase))
        {
            return new(ScanKind.CheckStandard);
        }

        return isPart(text) ? new(ScanKind.Part, text) : unit;
    }

    /// <summary>Where only a unit can be meant: its serial, or the code on its label.</summary>
    public static ScanCode OfUnit(string text) =>
        LabelCode.Parse(text.Trim()) is { } label
            ? new(ScanKind.Unit, label.Part, label.Serial)
            : new(ScanKind.Unit, null, text);

    public static bool Names(string text, string serial) =>
        serial.Equals(OfUnit(text).Serial, StringComparison.OrdinalIgnoreCase);

    /// <summary>A serial in another letter case than a known one is that unit.</summary>
    /// <param name="known">The part's stored serials that differ from it in no other way.</param>
    /// <exception cref="InputException">Several are stored apart, and it is none of them.</exception>
    public static string KnownSerial(string typed, IReadOnlyList<string> known)
    {
        if (known.Count > 1 && !known.Contains(typed))
        {
            throw new InputException(
                $"{PlainText.Quote(typed)} could be {PlainText.List(known.Select(PlainText.Quote), "or")}, which are "
                    + "different units. Give it in its own letter case."
            );
        }

        return known is [var only] ? only : typed;
    }
}
