using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Line;

/// <summary>The code on a unit's label: fields that a program can split at the bars.</summary>
/// <param name="Serial">It is last, since it may hold a bar.</param>
public sealed partial record LabelCode(string? Part, string Status, string Date, string Run, string Serial)
{
    public string Text => string.Join('|', Part ?? "", Status, Date, Run, PlainText.Reversible(Serial));

    /// <summary>Null for any other text. A scanner may send it in another letter case.</summary>
    public static LabelCode? Parse(string text)
    {
        if (Fields().Match(text) is not { Success: true, Groups: var fields })
        {
            return null;
        }

        string? part = fields[1].Length > 0 ? fields[1].Value : null;
        return new(part, fields[2].Value, fields[3].Value, fields[4].Value, PlainText.Unescape(fields[5].Value));
    }

    [GeneratedRegex(@"\A(.*?)\|([A-Za-z ]+)\|(\d{4}-\d\d-\d\d)\|([0-9A-Fa-f]{8})\|(.+)\z")]
    private static partial Regex Fields();
}
